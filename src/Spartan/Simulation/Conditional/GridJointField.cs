using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>A large or periodic grid is drawn by its own plan, and then extended to the sites by a <see cref="SiteSampler"/>.</summary>
internal sealed unsafe class GridJointField(FieldPlan plan, SiteSampler sampler) : JointField(plan)
{
    // Kriging magnifies the grid's error, so these tolerances are tried before the one asked for. A model is smooth if 1 − ρ between
    // neighbours is below 1%, and a nugget hides an error that is 10,000 times smaller. All four numbers are empirical.
    private const double TightTolerance = 1e-6,
        SmoothTolerance = 1e-9,
        SmoothSemivariance = 0.01,
        HidingNugget = 1e4;

    public override double BytesPerRealization => sampler.DrawBytes;

    public static GridJointField OnGrid(
        CovarianceModel model,
        Grid grid,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        FieldPlan plan =
            options.Method == FieldMethod.Periodic
                ? FieldPlan.Periodic(model, grid, memory, cancellation)
                : TightestPlan(model, grid, options.Tolerance, memory, cancellation);
        try
        {
            return new GridJointField(plan, new SiteSampler(model, grid, plan.CovarianceError!.Value, sites, memory, cancellation));
        }
        catch
        {
            plan.Dispose();
            throw;
        }
    }

    public override void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        Plan.Draw(seed, first, realizations, atTargets, cancellation);
        Cores.For(
            realizations,
            r =>
                sampler.Draw(
                    new PhiloxNoise(seed, first + r),
                    atTargets + (long)r * Plan.Count,
                    atSites + (long)r * sampler.Count,
                    cancellation
                ),
            cancellation
        );
    }

    private static FieldPlan TightestPlan(
        CovarianceModel model,
        Grid grid,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        bool IsWorthTrying(double tighter) => tighter < tolerance && model.Nugget < HidingNugget * tighter * model.Variance;

        bool isSmooth = model.Parts.All(part => new GridProblem(part, grid).MinSemivariance < SmoothSemivariance);
        double[] tolerances = isSmooth ? [SmoothTolerance, TightTolerance] : [TightTolerance];
        long mark = memory.Reserved;
        foreach (double tighter in tolerances.Where(IsWorthTrying))
        {
            try
            {
                return FieldPlan.Certified(model, grid, tighter, memory, cancellation);
            }
            catch (NotComputableException)
            {
                memory.ReleaseTo(mark);
            }
        }

        return FieldPlan.Certified(model, grid, tolerance, memory, cancellation);
    }
}
