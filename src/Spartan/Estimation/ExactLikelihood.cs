using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>The restricted likelihood by a Cholesky factor of the whole matrix.</summary>
internal sealed class ExactLikelihood(FitData data) : RestrictedLikelihood(data, data.Samples.Count)
{
    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        if (DenseCovariance.Factor(model, Data.Samples.Sites, 0, KrigingSetup.PivotFloor, cancellation) is not { } factor)
            return null;
        foreach (double[] row in DenseCovariance.WhitenedRows(factor, Data.Terms + 1, (i, row) => Data.Row(i, row)))
            gram.Add(row);
        return factor.LogDeterminant;
    }
}
