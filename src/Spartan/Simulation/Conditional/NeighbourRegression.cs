using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// For many sites: each is given its own <see cref="CellStencil"/> and the nearest earlier sites, which is Vecchia's (1988)
/// approximation to their joint law.
/// </summary>
internal sealed class NeighbourRegression
{
    // Empirical.
    private const int EarlierSites = 20;

    private const int Width = NeighbourSystems.Width,
        SitesInPiece = 4 * Width;

    private readonly ExtensionProblem _problem;
    private readonly CellStencil _stencil;
    private readonly SiteRegressions _regressions;
    private readonly EarlierNeighbours _earlier;

    private NeighbourRegression(ExtensionProblem problem, MemoryBudget memory, CancellationToken cancellation)
    {
        (_problem, _stencil) = (problem, new CellStencil(problem.Grid, problem.Metric));
        _regressions = new SiteRegressions(problem.Model, problem.FreeSites.Count, Capacity, memory);
        memory.Reserve(NeighbourSystems.Bytes(Capacity, problem.Grid.Dimension) * Cores.Count, SiteSampler.Purpose);
        _earlier = new EarlierNeighbours(problem.Metric.Apply(problem.FreeSites, cancellation), cancellation);
    }

    private int Capacity => _stencil.MaxCells + EarlierSites;

    public static SiteRegressions Solve(ExtensionProblem problem, MemoryBudget memory, CancellationToken cancellation)
    {
        var regression = new NeighbourRegression(problem, memory, cancellation);
        Cores.ForRanges(problem.FreeSites.Count, SitesInPiece, regression.Regress, cancellation);
        return regression._regressions;
    }

    private void Regress(int start, int count)
    {
        using var systems = new NeighbourSystems(_problem.Model, _problem.NoiseVariance, Capacity);
        Neighbours siteSearch = new(EarlierSites),
            cellSearch = new(CellStencil.NearestCells);
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
                ChooseGivens(first + lane, cellSearch, siteSearch, systems, lane);
            if (!systems.TrySolve(pivotFloor: 0))
                throw SiteRegressions.TooSmooth(_problem.Model);

            for (int lane = 0; lane < lanes; lane++)
            {
                Span<double> weights = _regressions.Weights(first + lane);
                for (int i = 0; i < systems.Count(lane); i++)
                    weights[i] = systems.Weight(lane, i);
                _regressions.Complete(first + lane, systems.Count(lane), Math.Sqrt(Math.Max(0, systems.Variance(lane))));
            }
        }
    }

    /// <summary>Lists a site's cells and then its earlier sites, both as its givens and as the neighbours in its lane.</summary>
    private void ChooseGivens(int site, Neighbours cellSearch, Neighbours siteSearch, NeighbourSystems systems, int lane)
    {
        Span<double> point = stackalloc double[_problem.Grid.Dimension],
            offset = stackalloc double[_problem.Grid.Dimension];
        Span<int> cells = stackalloc int[_stencil.MaxCells];
        Span<CellOrSite> givens = _regressions.Givens(site);
        _problem.FreeSites.GetPoint(site, point);
        int cellCount = _stencil.Around(point, cellSearch, cells);
        for (int i = 0; i < cellCount; i++)
        {
            givens[i] = CellOrSite.Cell(cells[i]);
            _problem.Grid.GetPoint(cells[i], offset);
            TensorPrimitives.Subtract(offset, point, offset);
            systems.Add(lane, offset);
        }

        ReadOnlySpan<int> earlier = _earlier.Of(site, siteSearch);
        for (int i = 0; i < earlier.Length; i++)
            givens[cellCount + i] = CellOrSite.Site(earlier[i]);
        systems.Add(lane, point, _problem.FreeSites, earlier);
    }
}
