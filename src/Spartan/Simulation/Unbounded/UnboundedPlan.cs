using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>A certified field of an unbounded model: that of its stand-in, plus its planes, less the value at the first place.</summary>
internal sealed unsafe class UnboundedPlan(StationaryStandIn standIn, SumPlan stationary, Locations places)
    : FieldPlan(places.Count, standIn.ErrorOf(stationary.CovarianceError!.Value))
{
    // Below this tolerance, the Matérn models' ranges are so long that their rounding begins to count.
    private const double MinUsualTolerance = 1e-4;

    public override string Construction => standIn.HasPlanes ? $"{stationary.Construction}+plane" : stationary.Construction;

    public static UnboundedPlan Create(
        CovarianceModel model,
        Locations places,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        Grid? grid = tolerance < MinUsualTolerance && places.Count <= ExactTerm.MaxPoints ? null : places as Grid;
        StationaryStandIn standIn = grid is null
            ? StationaryStandIn.Exact(model, places, cancellation)
            : StationaryStandIn.Certified(model, tolerance, [places], cancellation);
        double ToleranceOf(RadialModel part) => standIn.ToleranceOf(part, tolerance);
        SumPlan stationary = StationaryStandIn.Plan(tolerance, () =>
            grid is not null
                ? CertifiedPlanner.OnGrid(standIn.Model, grid, ToleranceOf, memory, cancellation)
                : CertifiedPlanner.AtPoints(standIn.Model, places, standIn.Model.Parts.Min(ToleranceOf), memory, cancellation)
        );
        return new UnboundedPlan(standIn, stationary, places);
    }

    public void Draw(Noise noise, double* field, CancellationToken cancellation)
    {
        stationary.Draw(noise, field, cancellation);
        standIn.AddPlanes(noise, places, field, cancellation);
        Bulk.Add(-field[0], field, Count, cancellation);
    }

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation) =>
        ForEach(
            realizations,
            stationary.DrawsSideBySide,
            i => Draw(new PhiloxNoise(seed, first + i), fields + (long)i * Count, cancellation),
            cancellation
        );

    private protected override void Free() => stationary.Dispose();
}
