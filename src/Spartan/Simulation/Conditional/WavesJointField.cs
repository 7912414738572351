using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>Waves are one field over all of space, so the targets and the sites are simply two views of it.</summary>
internal sealed unsafe class WavesJointField(CovarianceModel model, Locations targets, PointSet sites, MemoryBudget memory)
    : JointField(FieldPlan.Waves(model, targets, Support.Point, memory))
{
    private readonly FieldPlan _sitePlan = FieldPlan.Waves(model, sites, Support.Point, memory);

    public override double BytesPerRealization => 0;

    public override void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        Plan.Draw(seed, first, realizations, atTargets, cancellation);
        _sitePlan.Draw(seed, first, realizations, atSites, cancellation);
    }

    public override void Dispose()
    {
        _sitePlan.Dispose();
        base.Dispose();
    }
}
