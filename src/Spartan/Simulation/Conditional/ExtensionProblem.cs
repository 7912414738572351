using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>A grid's field that is to be extended to sites off its cells.</summary>
/// <param name="Model">The field's model.</param>
/// <param name="Grid">The grid.</param>
/// <param name="FreeSites">The distinct sites that lie on no cell, in the order in which they are drawn.</param>
/// <param name="NoiseVariance">What is added to the diagonal of every system.</param>
internal sealed record ExtensionProblem(CovarianceModel Model, Grid Grid, PointSet FreeSites, double NoiseVariance)
{
    /// <summary>What nearness is measured by: the largest part that is anisotropic, if any is.</summary>
    public Metric Metric { get; } = Model.Parts.MaxBy(part => (part.Metric != Metric.Identity, part.Variance))!.Metric;
}
