using System.Buffers;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// For the first few sites: all are given the same cells and every earlier site, so their joint law with those cells is exact. A site's
/// row of L⁻¹, for the Cholesky factor L of the cells and sites, is its regression on all that comes before it, over its deviation.
/// </summary>
internal static unsafe class SharedCellRegression
{
    /// <summary>With their cells, this many sites make a matrix that factors in about a second.</summary>
    public const int MaxSites = 800;

    // The cells are an even spread over the grid, and each site's equal part of its own best ones. The numbers are empirical.
    private const int SpreadCells = 400,
        OwnCells = 1500,
        MinOwnCells = 5;

    private const int Columns = MatrixProduct.ColumnGroup;

    public static SiteRegressions Solve(ExtensionProblem problem, int sites, MemoryBudget memory, CancellationToken cancellation)
    {
        CellOrSite[] givens =
        [
            .. ChooseCells(problem, sites, cancellation).Select(CellOrSite.Cell),
            .. Enumerable.Range(0, sites).Select(CellOrSite.Site),
        ];
        var regressions = new SiteRegressions(problem.Model, first: 0, sites, givens.Length, memory);
        memory.Reserve(8.0 * Columns * givens.Length * Cores.Count, SiteSampler.Purpose);
        PointSet places = PointSet.Of(
            givens.Length,
            problem.Grid.Dimension,
            (i, point) =>
            {
                Locations among = givens[i].IsCell ? problem.Grid : problem.FreeSites;
                among.GetPoint(givens[i].Number, point);
            },
            cancellation
        );
        // The factor is soon thrown away, and the page faults of a new array would be a third of a small ensemble's time.
        using IMemoryOwner<double> storage = memory.Rent(Cholesky.StorageLength(places.Count), SiteSampler.Purpose);
        var factor = new Cholesky(places.Count, storage.Memory);
        if (!factor.TryFactor(problem.Model, places, problem.NoiseVariance, pivotFloor: 0, cancellation))
            throw SiteRegressions.TooSmooth(problem.Model);

        Cores.ForRanges(sites, Columns, (start, count) => Regress(factor, givens, start, count, regressions, cancellation), cancellation);
        return regressions;
    }

    private static SortedSet<int> ChooseCells(ExtensionProblem problem, int sites, CancellationToken cancellation)
    {
        var cells = new SortedSet<int>(CellStencil.Spread(problem.Grid, SpreadCells));
        var stencil = new CellStencil(problem.Grid, problem.Metric, problem.Counts);
        Neighbours search = stencil.NewSearch();
        int perSite = Math.Max(MinOwnCells, OwnCells / sites);
        int[] own = new int[stencil.MaxCells];
        double[] point = new double[problem.Grid.Dimension];
        for (int site = 0; site < sites; site++)
        {
            cancellation.ThrowIfCancellationRequested();
            problem.FreeSites.GetPoint(site, point);
            int found = stencil.Around(point, search, own);
            cells.UnionWith(own.Take(Math.Min(found, perSite)));
        }

        return cells;
    }

    /// <summary>Finds the rows of L⁻¹ for a run of sites, as columns of L⁻ᵀ.</summary>
    private static void Regress(
        Cholesky factor,
        CellOrSite[] givens,
        int firstSite,
        int count,
        SiteRegressions regressions,
        CancellationToken cancellation
    )
    {
        int cells = givens.Length - regressions.Count;
        using Scratch buffer = Scratch.Zeroed((long)givens.Length * Columns);
        var inverse = new MatrixView(buffer.Pointer, Columns);
        for (int column = 0; column < count; column++)
            inverse.Row(cells + firstSite + column)[column] = 1;
        factor.SolveTransposed(inverse, Columns, cancellation);

        for (int column = 0; column < count; column++)
        {
            int site = firstSite + column,
                before = cells + site;
            double deviation = 1 / inverse.Row(before)[column];
            givens.CopyTo(regressions.Givens(site));
            Span<double> weights = regressions.Weights(site);
            for (int i = 0; i < before; i++)
                weights[i] = -inverse.Row(i)[column] * deviation;
            regressions.Complete(site, before, deviation);
        }
    }
}
