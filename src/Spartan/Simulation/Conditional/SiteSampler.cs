using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// Extends a field on a large grid to sites between or outside its cells, by drawing each site given some cells and earlier sites.
/// A few sites are all given the same cells and every earlier site, so their joint law with those cells is exact. Many sites are
/// each given their own cells and the nearest earlier sites. A source or a given is a cell's number, or the complement of a site's.
/// </summary>
internal sealed unsafe class SiteSampler
{
    private const int EarlierSites = 20,
        Width = NeighbourSystems.Width;

    // The shared cells are an even spread, and each site's part of the rest. Their matrix factors in under a second.
    private const int SpreadCells = 400,
        OwnCells = 1500,
        MinOwnCells = 5,
        FewSites = 800;

    private readonly CovarianceModel _model;
    private readonly Grid _grid;
    private readonly CellStencil _stencil;
    private readonly PointSet _free;
    private readonly int[] _sources,
        _counts,
        _givens;
    private readonly double[] _weights,
        _deviations;
    private readonly int _capacity;
    private readonly double _noise;

    public SiteSampler(
        CovarianceModel model,
        Grid grid,
        double gridError,
        PointSet sites,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        Metric metric = model.Parts.MaxBy(part => (part.Metric != Metric.Identity, part.Variance))!.Metric;
        (_model, _grid, _stencil) = (model, grid, new CellStencil(grid, metric));
        // The grid is only as true as its plan, so it is trusted no further; that also keeps a smooth model's systems regular.
        _noise = (Math.Min(gridError, FieldPlan.DefaultTolerance) + 1e-11) * model.Variance;
        memory.Reserve(200.0 * sites.Count, "Drawing the data sites");
        (_free, _sources) = Classify(sites);
        int[]? shared = _free.Count <= FewSites ? SharedCells() : null;
        _capacity = shared is null ? EarlierSites + _stencil.MaxCells : shared.Length + _free.Count;
        // The weights are indexed by one int.
        if ((double)_capacity * _free.Count > Array.MaxLength)
            throw new LimitExceededException("maxCells", "This conditional field has too many cells. Use fewer, or method waves.");
        memory.Reserve(12.0 * _capacity * _free.Count + Cholesky.Bytes(_capacity), "Drawing the data sites");
        (_counts, _deviations) = (new int[_free.Count], new double[_free.Count]);
        (_givens, _weights) = (new int[_free.Count * _capacity], new double[_free.Count * _capacity]);
        if (shared is null)
        {
            var earlier = new EarlierNeighbours(metric.Apply(_free), cancellation);
            Cores.ForRanges(_free.Count, 4 * Width, (start, count) => WeighApart(earlier, start, count), cancellation);
        }
        else if (_free.Count > 0)
        {
            WeighTogether(shared, cancellation);
        }
    }

    public int Count => _sources.Length;

    /// <summary>Writes the field's value at each site.</summary>
    public void Draw(Noise noise, double* field, double* atSites)
    {
        int blocks = (int)Noise.BlocksFor(_free.Count);
        using var drawn = new Scratch((long)blocks * Noise.BlockSize);
        double* values = drawn.Pointer;
        noise.Fill(NoiseStreams.Sites, 0, blocks, values);
        for (int site = 0; site < _free.Count; site++)
        {
            double sum = _deviations[site] * values[site];
            for (long i = (long)site * _capacity, end = i + _counts[site]; i < end; i++)
                sum += _weights[i] * (_givens[i] >= 0 ? field[_givens[i]] : values[~_givens[i]]);
            values[site] = sum;
        }

        for (int site = 0; site < _sources.Length; site++)
            atSites[site] = _sources[site] >= 0 ? field[_sources[site]] : values[~_sources[site]];
    }

    /// <summary>The distinct sites off the cells, in random order, and the source of every site.</summary>
    private (PointSet Free, int[] Sources) Classify(PointSet sites)
    {
        (int[] first, int[] location) = sites.Distinct();
        int[] sources = new int[first.Length];
        List<int> free = [];
        Span<double> point = stackalloc double[sites.Dimension];
        foreach (int i in new PhiloxNoise(seed: 0, realization: 0).Permutation(first.Length))
        {
            sites.GetPoint(first[i], point);
            sources[i] = _grid.CellAt(point) is >= 0 and int cell ? cell : ~free.Count;
            if (sources[i] < 0)
                free.Add(first[i]);
        }

        return (sites.Take([.. free]), Array.ConvertAll(location, i => sources[i]));
    }

    private static NotComputableException TooSmooth() =>
        new("The model is too smooth to extend this grid to the data sites. Add a nugget, or use method waves.");

    private int[] SharedCells()
    {
        var cells = new SortedSet<int>(CellStencil.Spread(_grid, SpreadCells));
        var search = new Neighbours(CellStencil.NearestCells);
        int[] own = new int[_stencil.MaxCells];
        double[] point = new double[_grid.Dimension];
        for (int site = 0; site < _free.Count; site++)
        {
            _free.GetPoint(site, point);
            cells.UnionWith(own.Take(Math.Min(_stencil.Around(point, search, own), Math.Max(MinOwnCells, OwnCells / _free.Count))));
        }

        return [.. cells];
    }

    /// <summary>A site's row of L⁻¹ is its regression on all that comes before it, divided by its deviation.</summary>
    private void WeighTogether(int[] cells, CancellationToken cancellation)
    {
        const int Columns = MatrixProduct.ColumnGroup;
        int[] givens = [.. cells, .. Enumerable.Range(0, _free.Count).Select(site => ~site)];
        PointSet all = PointSet.Of(givens.Length, _grid.Dimension, (i, point) =>
            (givens[i] >= 0 ? (Locations)_grid : _free).GetPoint(Math.Max(givens[i], ~givens[i]), point)
        );
        var factor = new Cholesky(all.Count);
        if (!factor.TryFactor(_model, all, _noise, pivotFloor: 0, cancellation))
            throw TooSmooth();

        Cores.ForRanges(
            _free.Count,
            Columns,
            (start, count) =>
            {
                using Scratch buffer = Scratch.Zeroed((long)all.Count * Columns);
                var inverse = new MatrixView(buffer.Pointer, Columns);
                for (int column = 0; column < count; column++)
                    inverse.Row(cells.Length + start + column)[column] = 1;
                factor.SolveTransposed(inverse, Columns);
                for (int column = 0, site = start; column < count; column++, site++)
                {
                    _counts[site] = cells.Length + site;
                    _deviations[site] = 1 / inverse.Row(_counts[site])[column];
                    givens.CopyTo(_givens, site * _capacity);
                    for (int i = 0; i < _counts[site]; i++)
                        _weights[site * _capacity + i] = -inverse.Row(i)[column] * _deviations[site];
                }
            },
            cancellation
        );
    }

    private void WeighApart(EarlierNeighbours earlier, int start, int count)
    {
        using var systems = new NeighbourSystems(_model, _noise, _capacity);
        Neighbours siteSearch = new(EarlierSites),
            cellSearch = new(CellStencil.NearestCells);
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
                Choose(first + lane, earlier.Of(first + lane, siteSearch), cellSearch, systems, lane);
            if (!systems.TrySolve(pivotFloor: 0))
                throw TooSmooth();

            for (int lane = 0, site = first; lane < lanes; lane++, site++)
            {
                (_counts[site], _deviations[site]) = (systems.Count(lane), Math.Sqrt(Math.Max(0, systems.Variance(lane))));
                for (int i = 0; i < _counts[site]; i++)
                    _weights[(long)site * _capacity + i] = systems.Weight(lane, i);
            }
        }
    }

    private void Choose(int site, ReadOnlySpan<int> earlier, Neighbours cellSearch, NeighbourSystems systems, int lane)
    {
        Span<double> point = stackalloc double[_grid.Dimension],
            offset = stackalloc double[_grid.Dimension];
        Span<int> givens = _givens.AsSpan(site * _capacity, _capacity);
        _free.GetPoint(site, point);
        foreach (int cell in givens[.._stencil.Around(point, cellSearch, givens)])
        {
            _grid.GetPoint(cell, offset);
            TensorPrimitives.Subtract(offset, point, offset);
            systems.Add(lane, offset);
        }

        for (int i = 0; i < earlier.Length; i++)
            givens[systems.Count(lane) + i] = ~earlier[i];
        systems.Add(lane, point, _free, earlier);
    }
}
