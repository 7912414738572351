using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>Samples a spectral density at the frequencies of a torus. The weights are never negative; the covariance wraps round.</summary>
internal static unsafe class SpectrumSampler
{
    /// <summary>Adds the weights, folding in this many aliases on either side of each axis, and leaving out any low band.</summary>
    public static void AddWeights(
        RadialModel model,
        RadialSpectrum spectrum,
        Grid grid,
        Torus torus,
        Extent aliases,
        WaveBand? without,
        TorusWeights weights,
        CancellationToken cancellation
    )
    {
        Extent stored = torus.Stored,
            size = torus.Size;
        double[] spacing = [.. Enumerable.Range(0, 3).Select(axis => 2 * Math.PI * model.Length / (size[axis] * grid.Step(axis)))];
        double logScale =
            Math.Log(model.Variance)
            - model.LogSphereArea
            - model.LogMoment(0)
            + Enumerable.Range(0, model.Dimension).Sum(axis => Math.Log(spacing[axis] / model.Metric[axis, axis]));

        double Weight(double x, double y, double z)
        {
            double u = Math.Sqrt(model.Metric.SquaredWavenumber(x * spacing[0], y * spacing[1], z * spacing[2]));
            // A frequency exactly on the cutoff is inside, however it was rounded.
            u = u <= spectrum.Cutoff * (1 + 1e-14) ? Math.Min(u, spectrum.Cutoff) : double.PositiveInfinity;
            return double.IsFinite(u) ? Math.Exp(logScale + spectrum.LogShapeAt(u)) * (without?.Remainder(u) ?? 1) : 0;
        }

        Cores.ForRanges(
            (int)stored.Count,
            4096,
            (start, count) =>
            {
                for (int at = start; at < start + count; at++)
                {
                    (int row, int x) = Math.DivRem(at, stored.X);
                    int y = torus.Signed(1, row % stored.Y),
                        z = torus.Signed(2, row / stored.Y);
                    for (double k = -aliases.Z; k <= aliases.Z; k++)
                    {
                        for (double j = -aliases.Y; j <= aliases.Y; j++)
                        {
                            for (double i = -aliases.X; i <= aliases.X; i++)
                                weights.Pointer[at] += Weight(x + i * size.X, y + j * size.Y, z + k * size.Z);
                        }
                    }
                }
            },
            cancellation
        );
        torus.Symmetrise(weights.Pointer);
        GC.KeepAlive(weights);
    }

    /// <summary>The largest difference over a box of lags between the covariance of the weights and the one wanted.</summary>
    public static double Error(Torus torus, TorusWeights weights, LagTable wanted, Extent lags, CancellationToken cancellation)
    {
        using var covariance = new Scratch(torus.Length);
        torus.Transform(weights.Pointer, covariance.Pointer, cancellation);
        GC.KeepAlive(weights);
        return wanted.LargestDifference(lags, torus, covariance.Pointer, cancellation);
    }
}
