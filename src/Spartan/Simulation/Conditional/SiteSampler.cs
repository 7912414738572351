using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// Extends a field on a large grid to sites between or outside its cells, by sequential Gaussian simulation (Deutsch and Journel,
/// 1992): in a random order, each is drawn given some cells and earlier sites. A site that lies on a cell takes that cell's value.
/// A nugget's noise is added last: in the cells it would hide the field from the sites, and tie them to noise that is not theirs.
/// </summary>
internal sealed unsafe class SiteSampler
{
    public const string Purpose = "Drawing the data sites, and the cells of a map grid,";

    // Empirical, with room to spare: finding repeats, shuffling, copies of the coordinates, and the trees that find earlier sites.
    private const double BytesPerSite = 200;

    // As a share of the variance, the least noise that a system gets. It keeps a smooth model's regular, and is empirical.
    private const double MinNoise = 1e-11;

    private const int NoiseBlocksInPiece = 4096;

    private readonly CellOrSite[] _sources;
    private readonly List<SiteRegressions> _regressions = [];
    private readonly int _cells,
        _freeSites;
    private readonly double _nugget;

    public SiteSampler(
        CovarianceModel model,
        Grid grid,
        FieldMethod method,
        double gridError,
        PointSet sites,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        memory.Reserve(BytesPerSite * sites.Count, Purpose);
        // Sites outside the grid see all of it, so they share cells that are spread over it. A periodic field's sites all do, as they
        // did when its seeds were released. Those that share must be all or none: a smooth model magnifies the mismatch at a seam.
        bool isPeriodic = method == FieldMethod.Periodic;
        (PointSet free, _sources, int outside) = Classify(grid, sites, outsideFirst: !isPeriodic, cancellation);
        int sharing = isPeriodic ? free.Count : outside,
            shared = sharing <= SharedCellRegression.MaxSites ? sharing : 0;
        (_cells, _freeSites, _nugget) = (grid.Count, free.Count, model.Nugget);
        // The grid is only as true as its plan, so it is trusted no further. A periodic plan's error can exceed the variance itself.
        double noise = (Math.Min(gridError, FieldPlan.DefaultTolerance) + MinNoise) * model.Variance;
        var problem = new ExtensionProblem(model.ContinuousPart(), grid, free, noise, GivenCounts.For(method, model, grid, free.Count));
        if (shared > 0)
            _regressions.Add(SharedCellRegression.Solve(problem, shared, memory, cancellation));
        if (shared < free.Count)
            _regressions.Add(NeighbourRegression.Solve(problem, first: shared, memory, cancellation));
    }

    public int Count => _sources.Length;

    /// <summary>Whether any site lies on no cell, and so is drawn approximately.</summary>
    public bool HasFreeSites => _freeSites > 0;

    /// <summary>The memory that a draw works in.</summary>
    public double DrawBytes => 8.0 * NoiseBlocks * Noise.BlockSize;

    private int NoiseBlocks => (int)Noise.BlocksFor(_freeSites);

    /// <summary>Takes the continuous part at the cells, adds the nugget's noise to it, and writes the field at each site.</summary>
    public void Draw(Noise noise, double* atCells, double* atSites, CancellationToken cancellation)
    {
        using var buffer = new Scratch((long)NoiseBlocks * Noise.BlockSize);
        double* atFreeSites = buffer.Pointer;
        Cores.ForRanges(
            NoiseBlocks,
            NoiseBlocksInPiece,
            (first, blocks) => noise.Fill(NoiseStreams.Sites, first, blocks, atFreeSites + (long)first * Noise.BlockSize),
            cancellation
        );
        foreach (SiteRegressions regressions in _regressions)
            regressions.Apply(atCells, atFreeSites, cancellation);
        if (_nugget > 0)
        {
            noise.AddTo(atCells, _cells, NoiseStreams.NuggetOfCells, Math.Sqrt(_nugget), cancellation);
            noise.AddTo(atFreeSites, _freeSites, NoiseStreams.NuggetOfSites, Math.Sqrt(_nugget), cancellation);
        }

        for (int site = 0; site < _sources.Length; site++)
        {
            cancellation.Poll(site);
            atSites[site] = _sources[site].ValueIn(atCells, atFreeSites);
        }
    }

    /// <summary>
    /// The distinct sites off the cells, and where every site takes its value from. The order is random, but that those outside
    /// the grid may come first, and are then counted.
    /// </summary>
    private static (PointSet Free, CellOrSite[] Sources, int Outside) Classify(
        Grid grid,
        PointSet sites,
        bool outsideFirst,
        CancellationToken cancellation
    )
    {
        (int[] first, int[] location) = Repeats.Find(sites, cancellation);
        int[] order = RandomOrder.Of(first.Length, cancellation);
        var sources = new CellOrSite[first.Length];
        List<int> free = [];
        Span<double> point = stackalloc double[sites.Dimension];
        int outside = 0;
        for (int step = 0; outsideFirst && step < order.Length; step++)
        {
            cancellation.Poll(step);
            sites.GetPoint(first[order[step]], point);
            if (!IsOutside(grid, point))
                continue;
            (order[outside], order[step]) = (order[step], order[outside]);
            outside++;
        }

        for (int step = 0; step < order.Length; step++)
        {
            cancellation.Poll(step);
            int i = order[step];
            sites.GetPoint(first[i], point);
            int cell = grid.CellAt(point);
            sources[i] = cell >= 0 ? CellOrSite.Cell(cell) : CellOrSite.Site(free.Count);
            if (!sources[i].IsCell)
                free.Add(first[i]);
        }

        return (sites.Take([.. free], cancellation), Array.ConvertAll(location, i => sources[i]), outside);
    }

    /// <summary>Whether a point is more than a cell beyond the grid's outermost centres.</summary>
    private static bool IsOutside(Grid grid, ReadOnlySpan<double> point)
    {
        for (int axis = 0; axis < point.Length; axis++)
        {
            if (point[axis] < grid.Centre(axis, -1) || point[axis] > grid.Centre(axis, grid.Size[axis]))
                return true;
        }

        return false;
    }
}
