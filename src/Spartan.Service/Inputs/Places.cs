using Spartan.Geometry;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Where to compute, as the user gave it: a grid or points, their reference system, and any drift covariates there.</summary>
internal sealed record Places(Locations Locations, Crs? Crs, double[][] Drift)
{
    /// <summary>The areas, if the places are areas, in the places' reference system.</summary>
    public AreaFeature[]? Areas { get; init; }

    public string ParameterName => Locations is Grid ? PlacesInput.Grid.Name : PlacesInput.Points.Name;

    /// <summary>The shape of an array with a value for each place, in C order.</summary>
    public int[] Shape =>
        Locations is Grid grid ? [.. Enumerable.Range(0, grid.Dimension).Reverse().Select(grid.Cells)] : [Locations.Count];
}
