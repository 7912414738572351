using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>Waves are one field over all of space, as is a pure nugget, so the targets and the sites are simply two views of it.</summary>
internal sealed unsafe class WavesJointField(FieldPlan targetPlan, CovarianceModel model, PointSet sites, MemoryBudget memory)
    : JointField(targetPlan)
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
