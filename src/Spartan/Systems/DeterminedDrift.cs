using Spartan.Estimation;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The drift that a part of the data can determine. A part may lack every row of a category, whose covariate then repeats others.
/// </summary>
internal sealed class DeterminedDrift
{
    private readonly TrendBasis _basis;
    private readonly GramMatrix _gram;

    public DeterminedDrift(Samples part, CancellationToken cancellation)
    {
        _basis = new TrendBasis(Trend.Constant, part, cancellation);
        _gram = _basis.GramOf(part, cancellation);
        _ = _gram.TryFactor(_basis.Terms);
    }

    /// <summary>The samples without the covariates that repeat others.</summary>
    public Samples Of(Samples samples) => samples.WithDrift([.. samples.Covariates.Where((_, column) => !_gram.IsRepeat(1 + column))]);

    /// <summary>Whether a row's mean needs none of the covariates that were left out.</summary>
    public bool Covers(Samples samples, int row)
    {
        Span<double> terms = stackalloc double[_basis.Terms];
        _basis.Evaluate(samples.Sites, samples.Covariates, row, terms);
        return _gram.TrySolve(terms);
    }
}
