using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The restricted likelihood by a Cholesky factor of the whole matrix.</summary>
internal sealed class ExactLikelihood(FitData data) : RestrictedLikelihood(data, data.Samples.Count)
{
    private readonly Cholesky _factor = new(data.Samples.Count);

    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        if (!_factor.TryFactor(model, Data.Samples.Sites, 0, KrigingSetup.PivotFloor, cancellation))
            return null;
        foreach (double[] row in DenseCovariance.WhitenedRows(_factor, Data.Terms + 1, (i, row) => Data.Row(i, row)))
            gram.Add(row);
        return _factor.LogDeterminant;
    }
}
