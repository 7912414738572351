using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Where to compute, as the user gave it: a grid, points or areas, their reference system, and any drift covariates there.</summary>
internal sealed record Places(Locations Locations, Crs? Crs, double[][] Drift)
{
    /// <summary>The areas, if the places are areas, in the places' reference system.</summary>
    public AreaFeature[]? Areas { get; init; }

    /// <summary>Marks the places that are to have no value. Their drift is a stand-in.</summary>
    public bool[]? IsMasked { get; init; }

    /// <summary>The covariates everywhere, where they come from a raster and may vary within a cell or an area; and its grid, if in their system.</summary>
    public (CovariateSurface Values, Grid? Cells)? Surface { get; init; }

    public string ParameterName =>
        Areas is not null ? AreasInput.Areas.Name
        : Locations is Grid ? PlacesInput.Grid.Name
        : PlacesInput.Points.Name;

    /// <summary>The parameter that their reference system came from.</summary>
    public string CrsPath { get; init; } = "grid.crs";

    public int MaskedCount => IsMasked.AsSpan().Count(true);

    /// <summary>The shape of an array with a value for each place, in C order.</summary>
    public int[] Shape =>
        Locations is Grid grid ? [.. Enumerable.Range(0, grid.Dimension).Reverse().Select(grid.Cells)] : [Locations.Count];

    /// <summary>These places, unless a parameter has masked every one of them.</summary>
    public Places RequireSomeUnmasked(string path) =>
        MaskedCount < Locations.Count || Locations.Count == 0
            ? this
            : throw new InvalidInputException(
                path,
                "leaves no target with a value. Check that it covers them, and is in the system that it names, or else in theirs"
            );
}
