using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>The targets are a large or periodic grid, whose cells are among those of the grid that is drawn.</summary>
internal sealed unsafe class GridJointField(GridExtension extension, int sites)
    : ExtendedJointField(extension, extension.Drawn.Inner.Count, sites)
{
    private readonly DrawnGrid _drawn = extension.Drawn;

    protected override bool IsDrawnOnTargets => !_drawn.IsEnlarged;

    public static GridJointField OnGrid(
        CovarianceModel model,
        Grid grid,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    ) => new(GridExtension.Create(model, grid, sites, options, memory, cancellation), sites.Count);

    public override void Extend(Noise noise, double* onGrid, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        Sampler.Draw(noise, onGrid, atSites, cancellation);
        if (onGrid != atTargets)
            _drawn.CopyInner(onGrid, atTargets, cancellation);
    }
}
