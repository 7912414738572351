using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A spectral density at the frequencies of a torus, as in the spectral method of Shinozuka and Jan (1972). The weights are never
/// negative, but their covariance wraps round. A grid cannot tell a frequency from its aliases, so their weights are added to it.
/// </summary>
/// <param name="model">The model.</param>
/// <param name="spectrum">Its spectrum, or one with the same covariance over the torus.</param>
/// <param name="grid">The grid, whose steps are the torus's.</param>
/// <param name="torus">The torus.</param>
/// <param name="aliases">How many aliases to add on either side of each axis.</param>
/// <param name="without">A band that another term supplies.</param>
internal sealed unsafe class SampledSpectrum(
    RadialModel model,
    RadialSpectrum spectrum,
    Grid grid,
    Torus torus,
    Extent aliases = default,
    SpectralBand? without = null
)
{
    // A frequency exactly on the cutoff is inside, however it was rounded.
    private const double CutoffRounding = 1e-14;

    private const double ShellsRoundSingularity = 4;

    private const int FrequenciesInPiece = 4096;

    /// <summary>The logarithm of the volume of one frequency's cell.</summary>
    private double LogCell => Enumerable.Range(0, model.Dimension).Sum(axis => Math.Log(Spacing(axis) / model.Metric[axis, axis]));

    /// <summary>The radius of a ball of that volume.</summary>
    private double CellRadius => Math.Exp((LogCell + Math.Log(model.Dimension) - model.LogSphereArea) / model.Dimension);

    /// <summary>The term with the sum of these spectra, and the largest difference of its covariance from the one wanted.</summary>
    public static (TorusTerm Term, double Error) ToTerm(
        SampledSpectrum[] spectra,
        Torus torus,
        Extent cells,
        LagTable wanted,
        CancellationToken cancellation
    )
    {
        double error = double.NaN;
        int columns = spectra.Max(spectrum => spectrum.FrequenciesWithinCutoff(0));
        void WriteAndMeasure(double* weights)
        {
            Bulk.Clear(weights, torus.Length, cancellation);
            foreach (SampledSpectrum spectrum in spectra)
                spectrum.AddTo(weights, cancellation);
            using var covariance = new Scratch(torus.Length);
            Bulk.Copy(weights, covariance.Pointer, torus.Length, cancellation);
            torus.Transform(covariance.Pointer, columns, cancellation);
            error = wanted.LargestDifference(torus, covariance.Pointer, cancellation);
        }

        var term = new TorusTerm(torus, cells, WriteAndMeasure, scale: 1, cancellation) { Columns = columns };
        return (term, error);
    }

    public void AddTo(double* weights, CancellationToken cancellation)
    {
        Extent stored = torus.Stored,
            size = torus.Size;
        double[] spacing = [.. Enumerable.Range(0, 3).Select(Spacing)];
        int dimension = model.Dimension;
        // The variance, times the volume of one frequency's cell, over the integral of the shape.
        double logScale = Math.Log(model.Variance) - model.LogSphereArea - model.LogMoment(0) + LogCell,
            radius = CellRadius;
        Extent within = Extent.Of(FrequenciesWithinCutoff);

        // Beside an infinite density, a frequency takes its share of a shell as thick as that ball.
        double OfShell(double u, Func<double, double> shareWithin)
        {
            (double inner, double outer) = (Math.Max(0, u - radius), u + radius);
            return model.Variance
                * Math.Max(0, shareWithin(outer) - shareWithin(inner))
                / (Math.Pow(outer / radius, dimension) - Math.Pow(inner / radius, dimension));
        }

        double Weight(double x, double y, double z)
        {
            double u = Math.Sqrt(model.Metric.SquaredWavenumber(x * spacing[0], y * spacing[1], z * spacing[2]));
            if (spectrum.Singularity is var (at, shareWithin) && Math.Abs(u - at) <= ShellsRoundSingularity * radius)
                return OfShell(u, shareWithin) * (without?.Remainder(u) ?? 1);
            u = u <= spectrum.Cutoff * (1 + CutoffRounding) ? Math.Min(u, spectrum.Cutoff) : double.PositiveInfinity;
            return double.IsFinite(u) ? Math.Exp(logScale + spectrum.LogShapeAt(u)) * (without?.Remainder(u) ?? 1) : 0;
        }

        void AddWithAliases(int row, int x)
        {
            int y = torus.Signed(1, row % stored.Y),
                z = torus.Signed(2, row / stored.Y),
                at = row * stored.X + x;
            if (Math.Abs(y) >= within.Y || Math.Abs(z) >= within.Z)
                return;
            for (double k = -aliases.Z; k <= aliases.Z; k++)
            {
                for (double j = -aliases.Y; j <= aliases.Y; j++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    for (double i = -aliases.X; i <= aliases.X; i++)
                        weights[at] += Weight(x + i * size.X, y + j * size.Y, z + k * size.Z);
                }
            }
        }

        Cores.ForRanges(
            stored.Rows * within.X,
            FrequenciesInPiece,
            (start, count) =>
            {
                for (int at = start; at < start + count; at++)
                    AddWithAliases(at / within.X, at % within.X);
            },
            cancellation
        );
        torus.Symmetrise(weights, cancellation);
    }

    private double Spacing(int axis) => 2 * Math.PI * model.Length / (torus.Size[axis] * grid.Step(axis));

    /// <summary>From so many frequencies along an axis, the weight is 0, and so is that of every alias.</summary>
    private int FrequenciesWithinCutoff(int axis) =>
        axis < model.Dimension
            ? (int)Math.Min(torus.Size[axis] / 2 + 1, 2 + (spectrum.Cutoff + CellRadius) * model.Metric.StepLength(axis) / Spacing(axis))
            : 1;
}
