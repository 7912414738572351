using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The law of each of a run of free sites, given some cells and earlier free sites: a weighted sum of those, plus a normal of its own.
/// </summary>
internal sealed unsafe class SiteRegressions
{
    private readonly int _first,
        _capacity;
    private readonly int[] _counts;
    private readonly double[] _deviations;

    // A row of the capacity for each site.
    private readonly CellOrSite[] _givens;
    private readonly double[] _weights;

    /// <summary>Makes room for sites, numbered from the first, with up to this many givens each.</summary>
    public SiteRegressions(CovarianceModel model, int first, int sites, int capacity, MemoryBudget memory)
    {
        if ((double)capacity * sites > Array.MaxLength)
        {
            string remedy = Refusals.AllowsWaves(model) ? "Use fewer, or method waves." : "Use fewer.";
            throw new LimitExceededException("maxCells", $"This conditional field has too many cells. {remedy}");
        }

        memory.Reserve((sizeof(int) + sizeof(double)) * (capacity + 1.0) * sites, SiteSampler.Purpose);
        (_first, _capacity, _counts, _deviations) = (first, capacity, new int[sites], new double[sites]);
        (_givens, _weights) = (new CellOrSite[sites * capacity], new double[sites * capacity]);
    }

    public int Count => _counts.Length;

    /// <summary>The refusal when the givens of a site are too alike to regress on.</summary>
    public static NotComputableException TooSmooth(CovarianceModel model) =>
        new(
            "The model is too smooth to extend this grid to the data sites. "
                + (Refusals.AllowsWaves(model) ? "Add a nugget, or use method waves." : "Add a nugget.")
        );

    public Span<CellOrSite> Givens(int site) => _givens.AsSpan((site - _first) * _capacity, _capacity);

    public Span<double> Weights(int site) => _weights.AsSpan((site - _first) * _capacity, _capacity);

    /// <summary>Says how many of a site's givens and weights have been written, and what deviation they leave.</summary>
    public void Complete(int site, int givens, double deviation) =>
        (_counts[site - _first], _deviations[site - _first]) = (givens, deviation);

    /// <summary>Replaces a standard normal for each site, in order, with the field's value there.</summary>
    public void Apply(double* atCells, double* atSites, CancellationToken cancellation)
    {
        for (int site = _first; site < _first + Count; site++)
        {
            cancellation.Poll(site);
            ReadOnlySpan<CellOrSite> givens = Givens(site)[.._counts[site - _first]];
            ReadOnlySpan<double> weights = Weights(site)[..givens.Length];
            double sum = _deviations[site - _first] * atSites[site];
            for (int i = 0; i < givens.Length; i++)
                sum += weights[i] * givens[i].ValueIn(atCells, atSites);
            atSites[site] = sum;
        }
    }
}
