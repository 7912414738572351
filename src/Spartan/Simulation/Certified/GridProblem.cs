using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// One radial model on one grid, with the lengths that decide how to simulate it. Lags are in units of the model's length.
/// </summary>
internal sealed class GridProblem
{
    /// <summary>The share by which the semivariance between neighbours may differ from the model's, with a margin inside 1%.</summary>
    public const double NeighbourTolerance = 0.009;

    private readonly double[] _cellLags;
    private readonly List<(double Lag, double Size)> _decay = [];
    private RadialMass? _mass;

    public GridProblem(RadialModel model, Grid grid)
    {
        (Model, Grid) = (model, grid);
        Axes = [.. Enumerable.Range(0, grid.Dimension).Where(axis => grid.Size[axis] > 1)];
        _cellLags = [.. Enumerable.Range(0, 3).Select(axis => model.Metric.StepLength(axis) * grid.Step(axis) / model.Length)];
        Diameter = Math.Sqrt(Enumerable.Range(0, grid.Dimension).Sum(axis => Math.Pow(_cellLags[axis] * grid.Size[axis], 2)));
        Semivariances = new double[3];
        foreach (int axis in Axes)
        {
            // Below this, 1 − ρ has too few digits left, and the spectrum gives it as a sum of positive terms.
            double direct = 1 - model.Correlation(_cellLags[axis]);
            Semivariances[axis] = direct > 1e-8 ? direct : Mass.Cells.Sum(cell => Mass.Semivariance(cell, _cellLags[axis]));
        }
    }

    public RadialModel Model { get; }

    public Grid Grid { get; }

    /// <summary>The axes along which cells have neighbours.</summary>
    public int[] Axes { get; }

    public double Diameter { get; }

    /// <summary>1 − ρ between neighbours along each axis.</summary>
    public double[] Semivariances { get; }

    public double MinSemivariance => Axes.Select(axis => Semivariances[axis]).DefaultIfEmpty(1).Min();

    private RadialMass Mass => _mass ??= new RadialMass(Model, octavesAbove: 60);

    /// <summary>The cells along an axis that a lag can span.</summary>
    public double Cells(int axis, double lag) => Math.Ceiling(lag * Model.Length * Model.Metric.Reach(axis) / Grid.Step(axis));

    /// <summary>The aliases on either side of each axis that cover wavenumbers up to u.</summary>
    public Extent Aliases(double u) =>
        Extent.Of(axis => axis < Grid.Dimension ? (int)Math.Min(1000, Math.Ceiling((u * _cellLags[axis] / Math.PI - 1) / 2)) : 0);

    /// <summary>The wavenumber of a wave that turns half a turn between the closest neighbours.</summary>
    public double Nyquist => Math.PI / _cellLags.Take(Grid.Dimension).Min();

    /// <summary>The lag beyond which the correlation stays below a level, or infinity if that is far outside any useful torus.</summary>
    public double Reach(double level)
    {
        double reach = 0,
            furthest = Math.Max(64 * Diameter, 8192 * _cellLags.Take(Grid.Dimension).Min());
        for (int i = 0; ; i++)
        {
            // Steps of 4% do not keep time with an oscillation, so they find its envelope.
            if (i == _decay.Count)
            {
                double lag = i == 0 ? Math.Max(_cellLags.Take(Grid.Dimension).Min(), 1e-6 * Diameter) : 1.04 * _decay[^1].Lag;
                _decay.Add((lag, Math.Abs(Model.Correlation(lag))));
            }

            reach = _decay[i].Size > level ? 1.04 * _decay[i].Lag : reach;
            if (reach > furthest)
                return double.PositiveInfinity;
            if (_decay[i].Lag > 1.7 * Math.Max(reach, _decay[0].Lag))
                return reach;
        }
    }

    /// <summary>About the size, at a lag, of the ripples that a cutoff leaves in the correlation. No fade removes them.</summary>
    public double Ringing(double lag) =>
        Model.Spectrum.Cutoff is var cutoff && double.IsFinite(cutoff)
            ? Mass.Density(Model.Spectrum, cutoff) / lag * Math.Pow(1 + cutoff * lag, (1 - Grid.Dimension) / 2.0)
            : 0;

    /// <summary>
    /// The wavenumber beyond which the spectrum holds under this share of the variance, and nearly none of the roughness.
    /// </summary>
    public double Bandwidth(double share)
    {
        double beyond = Math.Max(0, 1 - Mass.Cells.Sum(cell => cell.Share) - 1e-9);
        double[] roughness = new double[3];
        for (int i = Mass.Cells.Count - 1; i >= 0; i--)
        {
            RadialMass.Cell cell = Mass.Cells[i];
            beyond += cell.Share;
            foreach (int axis in Axes)
                roughness[axis] += Mass.Semivariance(cell, _cellLags[axis]);
            if (beyond > share || Axes.Any(axis => roughness[axis] > NeighbourTolerance / 4 * Semivariances[axis]))
                return i == Mass.Cells.Count - 1 ? Model.Spectrum.Cutoff : cell.From + cell.Width;
        }

        return Model.Spectrum.Cutoff;
    }
}
