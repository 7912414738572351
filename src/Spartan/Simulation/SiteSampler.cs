using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Extends a field on a large grid to sites between or outside its cells. Each site is drawn given the cells round it and the
/// nearest earlier sites. A source or a given is a cell's number, or the complement of an earlier site's.
/// </summary>
internal sealed unsafe class SiteSampler
{
    private const int EarlierSites = 20,
        Width = NeighbourSystems.Width;

    private readonly Grid _grid;
    private readonly CellStencil _stencil;
    private readonly PointSet _free;
    private readonly int[] _sources,
        _counts,
        _givens;
    private readonly double[] _weights,
        _deviations;
    private readonly int _capacity;

    public SiteSampler(
        CovarianceModel model,
        Grid grid,
        double gridError,
        PointSet sites,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        _grid = grid;
        _stencil = new CellStencil(grid);
        _capacity = EarlierSites + _stencil.MostCells;
        // The weights are indexed by one int.
        if ((double)_capacity * sites.Count > Array.MaxLength)
            throw new LimitExceededException("maxCells", "This conditional field has too many cells. Use fewer, or method waves.");
        memory.Reserve((12.0 * _capacity + 200) * sites.Count, "Drawing the data sites");
        (_free, _sources) = Classify(sites);
        (_counts, _deviations) = (new int[_free.Count], new double[_free.Count]);
        (_givens, _weights) = (new int[(long)_free.Count * _capacity], new double[(long)_free.Count * _capacity]);
        if (_free.Count == 0)
            return;

        // The grid is only as true as its plan, so it is trusted no further; that also keeps a smooth model's systems regular.
        double noise = (Math.Min(gridError, FieldPlan.DefaultTolerance) + 1e-11) * model.Variance;
        var earlier = new EarlierNeighbours(_free, cancellation);
        Cores.ForRanges(_free.Count, 4 * Width, (start, count) => Weigh(model, noise, earlier, start, count), cancellation);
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

    private void Weigh(CovarianceModel model, double noise, EarlierNeighbours earlier, int start, int count)
    {
        using var systems = new NeighbourSystems(model, noise, _capacity);
        var found = new Neighbours(EarlierSites);
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
                Choose(first + lane, earlier.Of(first + lane, found), systems, lane);
            if (!systems.TrySolve(pivotFloor: 0))
            {
                throw new NotComputableException(
                    "The model is too smooth to extend this grid to the data sites. Add a nugget, or use method waves."
                );
            }

            for (int lane = 0, site = first; lane < lanes; lane++, site++)
            {
                (_counts[site], _deviations[site]) = (systems.Count(lane), Math.Sqrt(Math.Max(0, systems.Variance(lane))));
                for (int i = 0; i < _counts[site]; i++)
                    _weights[(long)site * _capacity + i] = systems.Weight(lane, i);
            }
        }
    }

    private void Choose(int site, ReadOnlySpan<int> earlier, NeighbourSystems systems, int lane)
    {
        Span<double> point = stackalloc double[_grid.Dimension],
            offset = stackalloc double[_grid.Dimension];
        Span<int> givens = _givens.AsSpan(site * _capacity, _capacity);
        _free.GetPoint(site, point);
        foreach (int cell in givens[.._stencil.Around(point, givens)])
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
