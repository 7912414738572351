using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>A grid to draw, the plan of the model's continuous part on it, and the sampler that extends that to some sites.</summary>
internal sealed record GridExtension(DrawnGrid Drawn, FieldPlan Plan, SiteSampler Sampler)
{
    // Kriging magnifies the grid's error, so these tolerances are tried before the one asked for. A model is smooth if it is
    // differentiable, or 1 − ρ between neighbours is below 1%. A nugget hides an error that is 10,000 times smaller, or with more
    // sites, which average the nugget away, 100 times smaller for each. All five numbers are empirical.
    private const double TightTolerance = 1e-6,
        SmoothTolerance = 1e-9,
        SmoothSemivariance = 0.01,
        HidingNugget = 1e4,
        HidingNuggetPerSite = 100;

    public static GridExtension Create(
        CovarianceModel model,
        Grid grid,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        // A periodic field is defined by the grid that it wraps round.
        if (options.Method != FieldMethod.Periodic && DrawnGrid.For(model, grid, sites) is { IsEnlarged: true } enlarged)
        {
            long mark = memory.Reserved;
            try
            {
                memory.Reserve(8.0 * sites.Count * sites.Dimension, SiteSampler.Purpose);
                return On(enlarged, model, enlarged.Snap(sites, cancellation), options, memory, cancellation);
            }
            catch (Exception refusal) when (refusal is NotComputableException or LimitExceededException)
            {
                // The grid that was asked for may still be within reach.
                memory.ReleaseTo(mark);
            }
        }

        return On(new DrawnGrid(grid), model, sites, options, memory, cancellation);
    }

    private static GridExtension On(
        DrawnGrid drawn,
        CovarianceModel model,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        FieldPlan plan =
            options.Method == FieldMethod.Periodic
                ? FieldPlan.Periodic(model.ContinuousPart(), drawn.Grid, memory, cancellation)
                : TightestPlan(model, drawn.Grid, sites.Count, options.Tolerance, memory, cancellation);
        try
        {
            var sampler = new SiteSampler(model, drawn.Grid, options.Method, plan.CovarianceError!.Value, sites, memory, cancellation);
            return new GridExtension(drawn, plan, sampler);
        }
        catch
        {
            plan.Dispose();
            throw;
        }
    }

    private static FieldPlan TightestPlan(
        CovarianceModel model,
        Grid grid,
        int sites,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        double hiding = Math.Max(HidingNugget, HidingNuggetPerSite * sites);
        bool IsWorthTrying(double tighter) => tighter < tolerance && model.Nugget < hiding * tighter * model.Variance;
        bool IsSmooth(RadialModel part) =>
            new GridProblem(part, grid).MinSemivariance < SmoothSemivariance || Smoothness.IsDifferentiable(part, grid);

        double[] tolerances = model.Parts.All(IsSmooth) ? [SmoothTolerance, TightTolerance] : [TightTolerance];
        long mark = memory.Reserved;
        foreach (double tighter in tolerances.Where(IsWorthTrying))
        {
            try
            {
                return FieldPlan.Certified(model.ContinuousPart(), grid, tighter, memory, cancellation);
            }
            catch (NotComputableException)
            {
                memory.ReleaseTo(mark);
            }
        }

        return FieldPlan.Certified(model.ContinuousPart(), grid, tolerance, memory, cancellation);
    }
}
