using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>
/// Plans each part of a model on its own, by building candidates in order of cost until one is shown to meet the tolerance.
/// </summary>
internal static class CertifiedPlanner
{
    /// <summary>What the covariances that errors are measured against may themselves be off by, with the rounding of a draw.</summary>
    public static double RoundingOf(CovarianceModel model) => model.Parts.Any(part => part.NeedsQuadrature) ? 1e-10 : 2e-12;

    public static NotComputableException OutOfReach(double tolerance, double reachable)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(reachable)) - 1);
        return new NotComputableException(
            reachable < 1
                ? Invariant(
                    $"A tolerance of {tolerance:G3} is out of reach within the memory and time allowed. The error that can be reached is "
                )
                    + Invariant(
                        $"{Math.Ceiling(1.01 * reachable / unit) * unit:G2}: ask for that tolerance, a smaller grid, or method waves."
                    )
                : "No construction within the memory and time allowed keeps neighbouring cells within 1% of the model's "
                    + "semivariogram, so no tolerance can be reached. Ask for a smaller grid, or method waves."
        );
    }

    public static LayeredPlan Plan(CovarianceModel model, Grid grid, double tolerance, MemoryBudget memory, CancellationToken cancellation)
    {
        if (model.Parts.Length > 1)
            memory.Reserve(8.0 * grid.Count, "Adding the components");
        List<FieldLayer> layers = [];
        List<string> names = [];
        double error = 0,
            nugget = model.Nugget;
        foreach (RadialModel part in model.Parts)
        {
            (string name, Construction.Outcome outcome) = Plan(new GridProblem(part, grid), tolerance, memory, cancellation);
            layers.AddRange(outcome.Layers);
            names.Add(name);
            error += outcome.Error * (part.Variance / model.Variance);
            nugget += outcome.Nugget;
        }

        return new LayeredPlan(grid.Count, Math.Min(error, tolerance), string.Join('+', names), layers, nugget);
    }

    private static (string Name, Construction.Outcome Outcome) Plan(
        GridProblem problem,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        // Below rounding no candidate can pass, so those for the nearest sensible tolerance show what can.
        double floor = 20 * RoundingOf(problem.Model),
            reachable = double.PositiveInfinity;
        var candidates = new Candidates(problem, Math.Max(tolerance, floor), memory.Available);
        long mark = memory.Reserved;
        foreach (Construction candidate in candidates.InOrder())
        {
            memory.Reserve(candidate.Cost.PeakBytes, "This field");
            Construction.Outcome outcome = candidate.Build(cancellation);
            if (outcome.NeighboursHold && outcome.Error <= tolerance)
            {
                memory.ReleaseTo(mark + (long)candidate.Cost.DrawBytes);
                return (candidate.Name, outcome);
            }

            outcome.Layers.ForEach(layer => layer.Release());
            memory.ReleaseTo(mark);
            reachable = outcome.NeighboursHold && outcome.Error < reachable ? outcome.Error : reachable;
            if (reachable <= floor)
                break;
        }

        // When not even the smallest candidate fits, the fault is the size and not the tolerance.
        if (candidates.MinBytes > memory.Available)
            memory.Reserve(candidates.MinBytes, "This field");
        throw OutOfReach(tolerance, reachable);
    }
}
