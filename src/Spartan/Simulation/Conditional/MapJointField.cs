using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The cells of a large map do not lie in straight rows in the model's coordinates. So a regular grid is drawn beneath them, and they
/// are sites of it, as the data sites are.
/// </summary>
internal sealed unsafe class MapJointField(GridJointField beneath, JoinedLocations places) : JointField(beneath.Plan)
{
    public override double BytesPerRealization => 8.0 * ((double)Plan.Count + places.Count) + beneath.BytesPerRealization;

    public static MapJointField OnMap(
        CovarianceModel model,
        Locations targets,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        var places = new JoinedLocations(targets, sites);
        // The coordinates of the cells, alone and with the sites.
        memory.Reserve(2 * 8.0 * places.Count * places.Dimension, "A conditional field on this map grid");
        PointSet cells = PointSet.Of(targets, cancellation),
            cellsAndSites = PointSet.Of(new JoinedLocations(cells, sites), cancellation);
        return new MapJointField(GridJointField.OnGrid(model, Grid.Covering(cells), cellsAndSites, options, memory, cancellation), places);
    }

    public override void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        using var onGrid = new Scratch((long)Plan.Count * realizations);
        using var atPlaces = new Scratch((long)places.Count * realizations);
        beneath.Draw(seed, first, realizations, onGrid.Pointer, atPlaces.Pointer, cancellation);
        places.Separate(atPlaces.Pointer, realizations, atTargets, atSites, cancellation);
    }
}
