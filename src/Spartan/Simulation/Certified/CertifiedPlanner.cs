using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Plans each part of a model on its own, by building candidates in order of cost until one is shown to meet the tolerance.
/// docs/planner.md gives the steps, and the argument that the reported error is a bound.
/// </summary>
internal static class CertifiedPlanner
{
    // Empirical, as shares of the variance: about the worst seen in a correlation's closed form or table together with a draw, and
    // a hundred times what RadialTransform is good to.
    private const double ClosedFormRounding = 2e-12,
        QuadratureRounding = 1e-10;

    // The tightest tolerance that candidates are sized for, in roundings. Empirical: larger candidates do no better.
    private const double TightestAim = 20;

    // 2^−50. The weighted mean of n errors goes through 2n roundings of 2^−53 each, which this much for each further part covers.
    private const double MeanRoundingPerPart = 1.0 / (1L << 50);

    /// <summary>What the covariances that errors are measured against may themselves be off by, with the rounding of a draw.</summary>
    public static double RoundingOf(CovarianceModel model) =>
        model.Parts.Any(part => part.NeedsQuadrature) ? QuadratureRounding : ClosedFormRounding;

    public static SumPlan AtPoints(
        CovarianceModel model,
        Locations places,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (places.Count > ExactTerm.MaxPoints)
            throw Refusals.TooManyPoints(model, places.Count);

        // The points are held as given and without repeats, and the search for repeats takes about as much again.
        memory.Reserve(Cholesky.Bytes(places.Count) + 3 * 8.0 * places.Count * places.Dimension, "Drawing the points exactly");
        var term = new ExactTerm(model, places, cancellation);
        double error = term.Shift / model.Variance + RoundingOf(model);
        return error <= tolerance
            ? new SumPlan(places.Count, error, "exact", [term], whiteVariance: 0, memory)
            : throw Refusals.OutOfReach(model, tolerance, error);
    }

    public static SumPlan OnGrid(
        CovarianceModel model,
        Grid grid,
        Func<RadialModel, double> toleranceOf,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (model.Parts.Length > 1)
            memory.Reserve(8.0 * grid.Count, "Adding the components");
        // Each part stays a hair inside the tolerance, so that their mean does too, however it is rounded.
        double margin = 1 - (model.Parts.Length - 1) * MeanRoundingPerPart;
        List<FieldTerm> terms = [];
        List<string> names = [];
        double error = 0,
            whiteVariance = model.Nugget;
        try
        {
            foreach (RadialModel part in model.Parts)
            {
                long mark = memory.Reserved;
                (Construction chosen, Outcome outcome) = PlanPart(
                    new GridProblem(part, grid),
                    toleranceOf(part),
                    toleranceOf(part) * margin,
                    memory,
                    cancellation
                );
                terms.AddRange(outcome.Terms);
                memory.ReleaseTo(mark + (long)chosen.Cost.DrawBytes);
                names.Add(chosen.Name);
                error += outcome.Error * (part.Variance / model.Variance);
                whiteVariance += outcome.WhiteVariance;
            }

            return new SumPlan(grid.Count, error, string.Join('+', names), terms, whiteVariance, memory);
        }
        catch
        {
            terms.ForEach(term => term.Free());
            throw;
        }
    }

    /// <summary>The first candidate that is good enough, with the memory that building it took still reserved.</summary>
    private static (Construction Chosen, Outcome Outcome) PlanPart(
        GridProblem problem,
        double tolerance,
        double maxError,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        // Below rounding no candidate can pass, so those for the nearest sensible tolerance show what can.
        double floor = TightestAim * RoundingOf(problem.Model),
            reached = double.PositiveInfinity;
        var candidates = new CandidateConstructions(problem, Math.Max(tolerance, floor), memory.Available, cancellation);
        long mark = memory.Reserved;
        foreach (Construction candidate in candidates.InOrder())
        {
            memory.Reserve(candidate.Cost.PeakBytes, "This field");
            Outcome outcome = candidate.Build(cancellation);
            if (outcome.NeighboursHold && outcome.Error <= maxError)
                return (candidate, outcome);

            outcome.Terms.ForEach(term => term.Free());
            memory.ReleaseTo(mark);
            if (outcome.NeighboursHold && outcome.Error < reached)
                reached = outcome.Error;
            if (reached <= floor)
                break;
        }

        // When not even the smallest candidate fits, the fault is the size and not the tolerance, and the budget says so.
        if (candidates.MinBytes > memory.Available)
            memory.Reserve(candidates.MinBytes, "This field");
        throw Refusals.OutOfReach(problem.Model, tolerance, reached);
    }
}
