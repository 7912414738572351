using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>Scattered targets, or a small grid, are drawn with the sites from one Cholesky factor.</summary>
internal sealed unsafe class ExactJointField(
    CovarianceModel model,
    JoinedLocations places,
    double tolerance,
    MemoryBudget memory,
    CancellationToken planning
) : JointField(FieldPlan.Certified(model, places, tolerance, memory, planning))
{
    public override double BytesPerRealization => 8.0 * Plan.Count;

    public override void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        using var values = new Scratch((long)Plan.Count * realizations);
        Plan.Draw(seed, first, realizations, values.Pointer, cancellation);
        places.Separate(values.Pointer, realizations, atTargets, atSites, cancellation);
    }
}
