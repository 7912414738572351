using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A candidate way to simulate one model on a grid, which knows its cost before it is built and its error after. It has plane
/// waves for a band of the spectrum, a torus for the rest, or both; with neither, it factors the whole matrix.
/// </summary>
internal sealed unsafe class Construction
{
    // Keeps every array within one int of elements.
    private const double MostCells = 1 << 30;

    private readonly GridProblem _problem;
    private readonly WaveBand? _band;
    private readonly Torus? _torus;
    private readonly Extent? _folds;
    private readonly Extent _lags;
    private readonly WaveQuadrature? _quadrature;

    /// <summary>Describes a candidate. With folds, the torus samples the spectrum; without, it embeds the covariance.</summary>
    public Construction(GridProblem problem, WaveBand? band = null, Func<int, double>? torusSize = null, Extent? folds = null)
    {
        (_problem, _band, _folds, _lags) = (problem, band, folds, problem.Grid.Size);
        bool sheared = problem.Model.Metric.IsSheared;
        if (torusSize is not null)
        {
            // An embedding needs no room along an axis with one cell, but a sampled spectrum must be resolved along every axis.
            bool Padded(int axis) => folds is null ? problem.Axes.Contains(axis) : axis < problem.Grid.Dimension;
            double[] sizes = [.. Enumerable.Range(0, 3).Select(axis => Padded(axis) ? Fft.FastSize(Math.Min(torusSize(axis), 2 * MostCells)) : 1)];
            if (sizes[0] * sizes[1] * sizes[2] > MostCells)
            {
                Cost = Bytes = double.PositiveInfinity;
                return;
            }

            _torus = new Torus(Extent.Of(axis => (int)sizes[axis]), sheared);
            _lags = folds is null ? Extent.Of(axis => Math.Max(problem.Grid.Size[axis], _torus.Size[axis] / 2 + 1)) : _lags;
        }

        _quadrature = band is null ? null : new WaveQuadrature(problem.Model, band, problem.Grid, _lags);
        (Cost, Bytes, KeptBytes) = Estimate(LagTable.Stored(_lags, sheared));
    }

    public string Name => (_band, _torus, _folds) switch
    {
        (null, null, _) => "exact",
        (_, null, _) => "chords",
        (null, _, null) => "embedding",
        (null, _, _) => "lattice",
        (_, _, null) => "split",
        _ => "split-lattice",
    };

    /// <summary>Rough nanoseconds on one core, to build it and draw a few fields. It only orders the candidates.</summary>
    public double Cost { get; }

    /// <summary>The most memory that building it takes.</summary>
    public double Bytes { get; }

    /// <summary>The most memory that holding it and drawing take.</summary>
    public double KeptBytes { get; }

    public double TorusCells => _torus?.Size.Count ?? double.PositiveInfinity;

    public bool IsSameAs(Construction other) => _band == other._band && _torus?.Size == other._torus?.Size && _folds == other._folds;

    public Outcome Build(CancellationToken cancellation)
    {
        if (_band is null && _torus is null)
            return BuildExact(cancellation);

        using var wanted = new LagTable([_problem.Model], _problem.Grid, _lags, _problem.Model.Metric.IsSheared, cancellation);
        List<FieldLayer> layers = [];
        double[] semivariances = new double[3];
        if (_quadrature is not null)
        {
            var waves = new WaveRuleLayer(_quadrature.Build(cancellation), _problem.Model.Metric, _problem.Grid);
            waves.SubtractCovarianceFrom(wanted, cancellation);
            Array.ForEach(_problem.Axes, axis => semivariances[axis] = waves.Semivariance(axis));
            layers.Add(waves);
        }

        if (_torus is null)
            return Judge(layers, wanted.LargestDifference(_lags, null, null, cancellation), semivariances);

        (TorusLayer layer, double error) = _folds is { } folds ? Sample(_torus, folds, wanted, cancellation) : Embed(_torus, wanted, cancellation);
        layers.Insert(0, layer);
        Array.ForEach(_problem.Axes, axis => semivariances[axis] += layer.Semivariances[axis]);
        // The aliases that were not folded in are white noise, as near as the grid can tell.
        double white = _folds is null ? 0 : Math.Max(0, _problem.Axes.Select(axis => Wanted(axis) - semivariances[axis]).DefaultIfEmpty().Min());
        white = _band is null ? 0 : white;
        return Judge(layers, error + white, [.. semivariances.Select(value => value + white)]) with { Nugget = white };
    }

    private double Wanted(int axis) => _problem.Model.Variance * _problem.Semivariances[axis];

    private Outcome Judge(List<FieldLayer> layers, double error, double[] semivariances) => new(
        layers, error / _problem.Model.Variance + CertifiedPlanner.RoundingOf(_problem.Model),
        _problem.Axes.All(axis => Math.Abs(semivariances[axis] - Wanted(axis)) <= GridProblem.NeighbourTolerance * Wanted(axis)));

    private Outcome BuildExact(CancellationToken cancellation)
    {
        var layer = new ExactLayer(_problem.Model.WithoutNugget(), _problem.Grid.AtOrigin(), cancellation);
        // A twentieth more than the shift allows for the rounding of the factor itself.
        return Judge([layer], layer.Shift, [.. Enumerable.Range(0, 3).Select(axis => Wanted(axis) + 1.05 * layer.Shift)]);
    }

    private (TorusLayer Layer, double Error) Embed(Torus torus, LagTable wanted, CancellationToken cancellation)
    {
        using var covariance = new Scratch(torus.Length);
        wanted.Embed(torus, covariance.Pointer, cancellation);
        double wrapped = wanted.LargestDifference(_problem.Grid.Size, torus, covariance.Pointer, cancellation);
        wanted.Dispose();
        var eigenvalues = new TorusWeights(torus);
        torus.Transform(covariance.Pointer, eigenvalues.Pointer, cancellation);
        GC.KeepAlive(eigenvalues);
        var layer = new TorusLayer(torus, _problem.Grid.Size, eigenvalues, 1 / torus.Size.Count, cancellation);
        return (layer, wrapped + layer.DroppedWeight);
    }

    private (TorusLayer Layer, double Error) Sample(Torus torus, Extent folds, LagTable wanted, CancellationToken cancellation)
    {
        var weights = new TorusWeights(torus);
        SpectrumSampler.AddWeights(_problem.Model, _quadrature?.Spectrum ?? _problem.Model.Spectrum, _problem.Grid, torus, folds, _band, weights, cancellation);
        double error = SpectrumSampler.Error(torus, weights, wanted, _lags, cancellation);
        return (new TorusLayer(torus, _problem.Grid.Size, weights, 1, cancellation), error);
    }

    private (double Cost, double Bytes, double KeptBytes) Estimate(Extent table)
    {
        const double Draws = 3;
        Extent cells = _problem.Grid.Size;
        if (_band is null && _torus is null)
        {
            double n = cells.Count, matrix = n <= ExactLayer.MaxPoints ? Cholesky.Bytes(n) : double.PositiveInfinity;
            return (n * n * (n / 150 + 2 + Draws / 4), matrix, matrix);
        }

        double cost = 2 * table.Count, bytes = table.Count <= MostCells ? 8 * (table.Count + table.X + table.Rows) : double.PositiveInfinity, kept = 0;
        if (_torus is not null)
        {
            double aliases = _folds is { } folds ? (2.0 * folds.X + 1) * (2 * folds.Y + 1) * (2 * folds.Z + 1) : 0;
            cost += (_torus.Size.Rows == 1 ? 15 : 2) * _torus.Size.Count * (Draws + 1) + _torus.Length * (4 + 20 * aliases) + 2e4 * Draws;
            bytes += 16.0 * _torus.Length + RealFft.Bytes(_torus.Size, _torus.Stored);
            kept += 8.0 * _torus.Length + RealFft.Bytes(_torus.Size, cells);
        }

        if (_quadrature is not null)
        {
            double lines = 1, nodes = 1;
            for (int axis = 0; axis < _problem.Grid.Dimension; axis++)
            {
                // Chords are shorter away from the centre; each is summed along its axis for every row of the later axes.
                double count = _quadrature.CountAlong(axis), padded = count * (axis == 0 ? 1 : 0.7) + WaveLine.Group / 2;
                double rows = axis == 0 ? cells.Rows : axis == 1 ? cells.Z : 1;
                cost += (Draws + table.Count / cells.Count) * lines * (300 + rows * (padded * (2 + cells[axis] * 0.05) + 1.5 * cells[axis]));
                cost += axis == _problem.Grid.Dimension - 1 ? lines * padded * (3 * Draws + 60 / Math.Pow(2, axis)) : 0;
                kept += 16 * (count + WaveLine.Group) * (nodes + (axis == 0 ? table.Rows : table.Z * Cores.Count));
                (lines, nodes) = (lines * 2 * count * (axis == 0 ? 1 : 0.7), nodes * count);
            }
        }

        return (cost, bytes + kept - (_torus is null ? 0 : 8.0 * _torus.Length + RealFft.Bytes(_torus.Size, cells)), kept);
    }

    /// <summary>What was built: its layers, its error as a share of the variance, whether neighbours are right, and any white noise.</summary>
    public sealed record Outcome(List<FieldLayer> Layers, double Error, bool NeighboursHold, double Nugget = 0);
}
