using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// Extends a field on a large grid to sites between or outside its cells, by sequential Gaussian simulation (Deutsch and Journel,
/// 1992): in a random order, each is drawn given some cells and earlier sites. A site that lies on a cell takes that cell's value.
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
    private readonly SiteRegressions _regressions;

    public SiteSampler(
        CovarianceModel model,
        Grid grid,
        double gridError,
        PointSet sites,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        memory.Reserve(BytesPerSite * sites.Count, Purpose);
        (PointSet free, _sources) = Classify(grid, sites, cancellation);
        // The grid is only as true as its plan, so it is trusted no further. A periodic plan's error can exceed the variance itself.
        double noise = (Math.Min(gridError, FieldPlan.DefaultTolerance) + MinNoise) * model.Variance;
        var problem = new ExtensionProblem(model, grid, free, noise);
        _regressions =
            free.Count <= SharedCellRegression.MaxSites
                ? SharedCellRegression.Solve(problem, memory, cancellation)
                : NeighbourRegression.Solve(problem, memory, cancellation);
    }

    public int Count => _sources.Length;

    /// <summary>The memory that a draw works in.</summary>
    public double DrawBytes => 8.0 * NoiseBlocks * Noise.BlockSize;

    private int NoiseBlocks => (int)Noise.BlocksFor(_regressions.Count);

    /// <summary>Writes the field's value at each site.</summary>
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
        _regressions.Apply(atCells, atFreeSites, cancellation);
        for (int site = 0; site < _sources.Length; site++)
        {
            cancellation.Poll(site);
            atSites[site] = _sources[site].ValueIn(atCells, atFreeSites);
        }
    }

    /// <summary>The distinct sites off the cells, in random order, and where every site takes its value from.</summary>
    private static (PointSet Free, CellOrSite[] Sources) Classify(Grid grid, PointSet sites, CancellationToken cancellation)
    {
        (int[] first, int[] location) = Repeats.Find(sites, cancellation);
        int[] order = RandomOrder.Of(first.Length, cancellation);
        var sources = new CellOrSite[first.Length];
        List<int> free = [];
        Span<double> point = stackalloc double[sites.Dimension];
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

        return (sites.Take([.. free], cancellation), Array.ConvertAll(location, i => sources[i]));
    }
}
