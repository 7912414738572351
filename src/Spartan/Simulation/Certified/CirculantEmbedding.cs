using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Wraps a covariance round a torus, where its matrix is circulant and one FFT gives the eigenvalues (Wood and Chan, 1994; Dietrich
/// and Newsam, 1997). The torus may be less than twice the grid, and eigenvalues may be negative; both count towards the error.
/// </summary>
internal static unsafe class CirculantEmbedding
{
    /// <summary>The lags that an embedding reads: half of the torus to fill it, and all of the grid to measure the error.</summary>
    public static Extent LagsFor(Torus torus, Extent cells) => Extent.Of(axis => Math.Max(cells[axis], torus.Size[axis] / 2 + 1));

    /// <summary>The term, and a bound on its covariance error. The table is disposed of on the way, to make room for the transform.</summary>
    public static (TorusTerm Term, double Error) Embed(LagTable wanted, Torus torus, Extent cells, CancellationToken cancellation)
    {
        double wrappingError = double.NaN;
        void WriteEigenvalues(double* values)
        {
            wanted.WrapRound(torus, values, cancellation);
            wrappingError = wanted.WrappingError(cells, torus, values, cancellation);
            wanted.Dispose();
            torus.Transform(values, columns: wanted.Lags.X, cancellation);
        }

        var term = new TorusTerm(torus, cells, WriteEigenvalues, scale: 1 / torus.Size.Count, cancellation);
        return (term, wrappingError + term.DroppedWeight);
    }
}
