using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The cells of a large map do not lie in straight rows in the model's coordinates. So a regular grid is drawn beneath them, and they
/// are sites of it, as the data sites are. So are scattered targets, if the data are too many to draw with them exactly.
/// </summary>
internal sealed unsafe class MapJointField(GridExtension extension, JoinedLocations places, int targets)
    : ExtendedJointField(extension, targets, places.Count - targets)
{
    public override double BytesPerRealization => base.BytesPerRealization + 8.0 * places.Count;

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
        // The coordinates of the cells, alone and with the sites, and both again when they are turned.
        memory.Reserve(4 * 8.0 * places.Count * places.Dimension, "A conditional field on this map grid");
        PointSet cells = PointSet.Of(targets, cancellation),
            cellsAndSites = PointSet.Of(new JoinedLocations(cells, sites), cancellation);
        // Scattered targets, or a single cell, say nothing of how fine the grid should be.
        if (targets is not MappedLocations { IsWarpedGrid: true } || cells.Diagonal() == 0)
            cells = cellsAndSites;
        // A patch of the globe is a thin sheet at a slant, which fills little of its box until it is laid flat.
        if (places.Dimension == 3 && model.Parts.All(part => part.Metric == Metric.Identity))
        {
            CoordinateMap turn = PrincipalAxes.Of(cells, cancellation);
            (cells, cellsAndSites) = (PointSet.Of(cells.Mapped(turn), cancellation), PointSet.Of(cellsAndSites.Mapped(turn), cancellation));
        }

        GridExtension extension = GridExtension.Create(model, Grid.Covering(cells), cellsAndSites, options, memory, cancellation);
        return new MapJointField(extension, places, targets.Count);
    }

    public override void Extend(Noise noise, double* onGrid, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        using var atPlaces = new Scratch(places.Count);
        Sampler.Draw(noise, onGrid, atPlaces.Pointer, cancellation);
        places.Separate(atPlaces.Pointer, realizations: 1, atTargets, atSites, cancellation);
    }
}
