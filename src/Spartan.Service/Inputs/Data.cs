using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>A table of measurements, read into the space that the model works in.</summary>
/// <param name="Samples">The usable rows.</param>
/// <param name="Sites">Their coordinates as the table has them.</param>
/// <param name="Rows">Their numbers in the table, from 0.</param>
/// <param name="Crs">The table's reference system.</param>
/// <param name="Coordinates">The columns of the coordinates, which a table of targets has too.</param>
/// <param name="Drift">What the samples' covariates stand for.</param>
/// <param name="ToModelSpace">From longitude and latitude to metres, or else no change.</param>
internal sealed record Data(
    Samples Samples,
    PointSet Sites,
    int[] Rows,
    Crs? Crs,
    Column[] Coordinates,
    DriftTerms Drift,
    Func<Locations, Locations> ToModelSpace
)
{
    /// <summary>The number of each sample's group, if the request names a column of them.</summary>
    public int[]? Groups { get; init; }

    /// <summary>Reads the request's grid or points, as given and in the model's space.</summary>
    public (Places Given, Locations InModelSpace) Targets(Request request)
    {
        Places places = PlacesInput.Read(request, Coordinates.Length, Coordinates, Drift);
        Crs? crs = places.Crs ?? Crs;
        string path = places.Locations is Grid ? "grid.crs" : PlacesInput.PointsCrs.Name;
        if (Crs == Crs.LonLat && crs != Crs && crs != Crs.WebMercator)
        {
            throw new InvalidInputException(
                path,
                $"must be EPSG:4326 or EPSG:3857 when the data are longitude and latitude in degrees, but is the projected {crs}"
            );
        }

        if (Crs != Crs.LonLat && crs != Crs && (Crs is not null || crs == Crs.LonLat))
        {
            throw new InvalidInputException(
                path,
                $"is {crs}, but the data are in {Crs?.ToString() ?? "an unnamed system"}. Give dataCrs; only EPSG:4326 data are transformed"
            );
        }

        Locations locations = crs == Crs.WebMercator && Crs == Crs.LonLat ? Globe.FromWebMercator(places.Locations) : places.Locations;
        return (places with { Crs = crs }, InvalidInputException.Translate(_ => places.ParameterName, () => ToModelSpace(locations)));
    }
}
