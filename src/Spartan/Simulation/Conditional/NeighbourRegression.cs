using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// Each site is given its own <see cref="CellStencil"/> and the nearest earlier sites, which is Vecchia's (1988)
/// approximation to their joint law.
/// </summary>
internal sealed class NeighbourRegression
{
    private const int Width = NeighbourSystems.Width,
        SitesInPiece = 4 * Width;

    private readonly ExtensionProblem _problem;
    private readonly CellStencil[] _stencils;
    private readonly int _maxCells;
    private readonly SiteRegressions _regressions;
    private readonly EarlierNeighbours _earlier;

    private NeighbourRegression(ExtensionProblem problem, int first, MemoryBudget memory, CancellationToken cancellation)
    {
        (_problem, _stencils) = (problem, problem.Stencils());
        _maxCells = _stencils.Sum(stencil => stencil.MaxCells);
        _regressions = new SiteRegressions(problem.Model, first, problem.FreeSites.Count - first, Capacity, memory);
        memory.Reserve(NeighbourSystems.Bytes(Capacity, problem.Grid.Dimension) * Cores.Count, SiteSampler.Purpose);
        _earlier = new EarlierNeighbours(problem.Metric.Apply(problem.FreeSites, cancellation), cancellation);
    }

    private int Capacity => _maxCells + _problem.Counts.EarlierSites;

    /// <summary>Regresses the free sites from this one on.</summary>
    public static SiteRegressions Solve(ExtensionProblem problem, int first, MemoryBudget memory, CancellationToken cancellation)
    {
        var regression = new NeighbourRegression(problem, first, memory, cancellation);
        Cores.ForRanges(
            problem.FreeSites.Count - first,
            SitesInPiece,
            (start, count) => regression.Regress(first + start, count),
            cancellation
        );
        return regression._regressions;
    }

    private void Regress(int start, int count)
    {
        using var systems = new NeighbourSystems(_problem.Model, _problem.NoiseVariance, Capacity);
        Neighbours siteSearch = new(_problem.Counts.EarlierSites);
        Neighbours[] cellSearches = Array.ConvertAll(_stencils, stencil => stencil.NewSearch());
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
                ChooseGivens(first + lane, cellSearches, siteSearch, systems, lane);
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
    private void ChooseGivens(int site, Neighbours[] cellSearches, Neighbours siteSearch, NeighbourSystems systems, int lane)
    {
        Span<double> point = stackalloc double[_problem.Grid.Dimension],
            offset = stackalloc double[_problem.Grid.Dimension];
        Span<int> cells = stackalloc int[_maxCells];
        Span<CellOrSite> givens = _regressions.Givens(site);
        _problem.FreeSites.GetPoint(site, point);
        int cellCount = 0;
        for (int i = 0; i < _stencils.Length; i++)
            cellCount = _stencils[i].Around(point, cellSearches[i], cells, cellCount);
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
