using System.Collections.Concurrent;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The restricted likelihood by a Cholesky factor of the whole matrix.</summary>
/// <param name="rows">The data.</param>
/// <param name="maxProbes">Up to this many rows the information is exact too; see <see cref="DenseSlopes"/>.</param>
internal sealed class ExactLikelihood(LikelihoodRows rows, int maxProbes) : RestrictedLikelihood(rows)
{
    // Storage for the factors, one for each thread that has been at work. A new one for every evaluation would keep the collector busy.
    private readonly ConcurrentStack<Cholesky> _spare = [];

    protected override LikelihoodKind Kind => LikelihoodKind.Exact;

    /// <summary>What one evaluation takes.</summary>
    public static double Bytes(LikelihoodRows rows, int maxProbes, int nudges) =>
        Cholesky.Bytes(rows.Count) + WhitenedRows.Bytes(rows.Count, rows.Columns) + DenseSlopes.Bytes(rows, maxProbes, nudges);

    protected override LikelihoodSums? SumOverLocations(TrialCovariance covariance, Nudge[] nudges, CancellationToken cancellation)
    {
        Cholesky factor = _spare.TryPop(out Cholesky? spare) ? spare : new Cholesky(Rows.Count);
        try
        {
            if (
                !factor.TryFactor(
                    covariance.Field,
                    Rows.Sites,
                    row => Rows.NoiseAt(row).With(covariance.Nugget),
                    Pivots.Floor * covariance.Sill,
                    cancellation
                )
            )
            {
                return null;
            }

            var sums = new LikelihoodSums(Rows.Columns, nudges.Length) { Count = Rows.Count, LogDeterminant = factor.LogDeterminant };
            using var whitened = new WhitenedRows(factor, Rows.Columns, (i, row) => Rows[i].CopyTo(row), cancellation);
            whitened.AddTo(sums.Gram);
            if (nudges.Length == 0)
            {
                sums.Information[0, 0] = (Rows.Count - Rows.Data.Terms) / 2.0;
                return sums;
            }

            using var slopes = new DenseSlopes(Rows, covariance, nudges, maxProbes, cancellation);
            slopes.AddTo(sums, factor, whitened);
            return sums;
        }
        finally
        {
            _spare.Push(factor);
        }
    }
}
