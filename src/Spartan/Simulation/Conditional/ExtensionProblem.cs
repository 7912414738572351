using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>A grid's field that is to be extended to sites off its cells.</summary>
/// <param name="Model">The model of the field's continuous part.</param>
/// <param name="Grid">The grid.</param>
/// <param name="FreeSites">The distinct sites that lie on no cell, in the order in which they are drawn.</param>
/// <param name="NoiseVariance">What is added to the diagonal of every system.</param>
/// <param name="Counts">How much each site is drawn given.</param>
internal sealed record ExtensionProblem(CovarianceModel Model, Grid Grid, PointSet FreeSites, double NoiseVariance, GivenCounts Counts)
{
    // Metrics that agree better than this choose nearly the same cells. Empirical.
    private const double MinDistortion = 1.5;

    /// <summary>What nearness is measured by: the largest part that is anisotropic, if any is.</summary>
    public Metric Metric { get; } = Model.LeadingMetric;

    /// <summary>The stencil under that metric, and a smaller one under the metric that differs most from it, if any differs.</summary>
    public CellStencil[] Stencils()
    {
        var first = new CellStencil(Grid, Metric, Counts);
        Metric second = Model.Parts.Select(part => part.Metric).MaxBy(Metric.DistortionOf)!;
        return Counts.SecondMetricCells == 0 || Metric.DistortionOf(second) < MinDistortion
            ? [first]
            : [first, new CellStencil(Grid, second, Counts with { NearestCells = Counts.SecondMetricCells, BlockSpacings = [] })];
    }
}
