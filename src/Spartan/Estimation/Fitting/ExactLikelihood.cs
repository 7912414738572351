using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The restricted likelihood by a Cholesky factor of the whole matrix.</summary>
internal sealed class ExactLikelihood(FitData data) : RestrictedLikelihood(data, data.Samples.Count)
{
    private readonly Cholesky _factor = new(data.Samples.Count);

    public static double Bytes(FitData data) => Cholesky.Bytes(data.Samples.Count) + WhitenedRows.Bytes(data.Samples.Count, data.Columns);

    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        if (!_factor.TryFactor(model, Data.Samples.Sites, noise: 0, Pivots.Floor, cancellation))
            return null;
        using var rows = new WhitenedRows(_factor, Data.Columns, Data.WriteRow, cancellation);
        rows.AddTo(gram);
        return _factor.LogDeterminant;
    }
}
