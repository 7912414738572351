using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A candidate way to simulate one model on a grid, which knows its cost before it is built and its error after. It has plane
/// waves for a band of the spectrum, a torus for the rest, or both; with neither, it factors the whole matrix.
/// </summary>
internal sealed unsafe class Construction
{
    private readonly GridProblem _problem;
    private readonly WaveBand? _band;
    private readonly Torus? _torus;
    private readonly Extent? _aliases;
    private readonly Extent _lags;
    private readonly WaveQuadrature? _quadrature;

    /// <summary>Describes a candidate. With folds, the torus samples the spectrum; without, it embeds the covariance.</summary>
    public Construction(GridProblem problem, WaveBand? band = null, Func<int, double>? torusSize = null, Extent? aliases = null)
    {
        Extent cells = problem.Grid.Size;
        (_problem, _band, _aliases, _lags) = (problem, band, aliases, cells);
        if (torusSize is not null)
        {
            _torus = NewTorus(torusSize);
            if (_torus is null)
            {
                Cost = Cost.Impossible;
                return;
            }

            _lags = aliases is null ? Extent.Of(axis => Math.Max(cells[axis], _torus.Size[axis] / 2 + 1)) : cells;
            Cost = Cost.OfTorus(_torus, cells, aliases);
        }

        Extent table = LagTable.Stored(_lags, problem.Model.Metric.IsSheared);
        if (band is not null)
        {
            _quadrature = new WaveQuadrature(problem.Model, band, problem.Grid, _lags);
            Cost += Cost.OfWaves(_quadrature, problem.Grid.Dimension, cells, table);
        }

        Cost += band is null && _torus is null ? Cost.OfMatrix(cells.Count) : Cost.OfLagTable(table);
    }

    public string Name =>
        (_band, _torus, _aliases) switch
        {
            (null, null, _) => "exact",
            (_, null, _) => "chords",
            (null, _, null) => "embedding",
            (null, _, _) => "lattice",
            (_, _, null) => "split",
            _ => "split-lattice",
        };

    public Cost Cost { get; }

    public double TorusCells => _torus?.Size.Count ?? double.PositiveInfinity;

    public bool IsSameAs(Construction other) => _band == other._band && _torus?.Size == other._torus?.Size && _aliases == other._aliases;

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

        (TorusLayer layer, double error) = _aliases is { } aliases
            ? Sample(_torus, aliases, wanted, cancellation)
            : Embed(_torus, wanted, cancellation);
        layers.Insert(0, layer);
        Array.ForEach(_problem.Axes, axis => semivariances[axis] += layer.Semivariances[axis]);
        // For a rough model, the aliases that were not folded in are white noise, as near as the grid can tell.
        double shortfall = _problem.Axes.Select(axis => Wanted(axis) - semivariances[axis]).DefaultIfEmpty().Min();
        double white = _aliases is not null && _band is not null ? Math.Max(0, shortfall) : 0;
        return Judge(layers, error + white, [.. semivariances.Select(value => value + white)]) with { Nugget = white };
    }

    private double Wanted(int axis) => _problem.Model.Variance * _problem.Semivariances[axis];

    private Outcome Judge(List<FieldLayer> layers, double error, double[] semivariances) =>
        new(
            layers,
            error / _problem.Model.Variance + CertifiedPlanner.RoundingOf(_problem.Model),
            _problem.Axes.All(axis => Math.Abs(semivariances[axis] - Wanted(axis)) <= GridProblem.NeighbourTolerance * Wanted(axis))
        );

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

    private (TorusLayer Layer, double Error) Sample(Torus torus, Extent aliases, LagTable wanted, CancellationToken cancellation)
    {
        var weights = new TorusWeights(torus);
        SpectrumSampler.AddWeights(
            _problem.Model,
            _quadrature?.Spectrum ?? _problem.Model.Spectrum,
            _problem.Grid,
            torus,
            aliases,
            _band,
            weights,
            cancellation
        );
        double error = SpectrumSampler.Error(torus, weights, wanted, _lags, cancellation);
        return (new TorusLayer(torus, _problem.Grid.Size, weights, 1, cancellation), error);
    }

    private Torus? NewTorus(Func<int, double> minSize)
    {
        // An embedding needs no room along an axis with one cell, but a sampled spectrum must be resolved along every axis.
        bool IsPadded(int axis) => _aliases is null ? _problem.Axes.Contains(axis) : axis < _problem.Grid.Dimension;
        double Size(int axis) => IsPadded(axis) ? Fft.FastSize(Math.Min(minSize(axis), 2 * Cost.MaxElements)) : 1;

        double[] sizes = [Size(0), Size(1), Size(2)];
        return sizes[0] * sizes[1] * sizes[2] > Cost.MaxElements
            ? null
            : new Torus(Extent.Of(axis => (int)sizes[axis]), _problem.Model.Metric.IsSheared);
    }

    /// <summary>
    /// What was built: its layers, its error as a share of the variance, whether neighbours are right, and any white noise.
    /// </summary>
    public sealed record Outcome(List<FieldLayer> Layers, double Error, bool NeighboursHold, double Nugget = 0);
}
