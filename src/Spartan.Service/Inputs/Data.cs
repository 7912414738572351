using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>A table of measurements, read into the space that the model works in.</summary>
/// <param name="Samples">The usable rows, in their own units.</param>
/// <param name="Sites">Their coordinates as the table has them.</param>
/// <param name="Rows">Their numbers in the table, from 0.</param>
/// <param name="Crs">The table's reference system.</param>
/// <param name="Drift">What the samples' covariates stand for.</param>
/// <param name="Space">The coordinates that the model works in.</param>
internal sealed record Data(Samples Samples, PointSet Sites, int[] Rows, Crs? Crs, DriftTerms Drift, ModelSpace Space)
{
    /// <summary>The parameter that gave the table, for errors to name.</summary>
    public required string Path { get; init; }

    /// <summary>The names of the coordinates, which a table of targets may have too.</summary>
    public required CoordinateColumns Coordinates { get; init; }

    /// <summary>The number of each sample's group, if the request names a column of them.</summary>
    public int[]? Groups { get; init; }

    public TransformInput? Transform { get; init; }

    /// <summary>The request's raster, if the data have had to open it.</summary>
    public CovariateRaster? Raster { get; init; }

    /// <summary>The data themselves, if they are a raster.</summary>
    public CovariateRaster? OwnRaster { get; init; }

    public Places AsPlaces => new(Sites, Crs, []) { CrsPath = DataInput.DataCrs.Name };

    /// <summary>Computes the transform, which may take a sort or a fit, and so belongs to the job.</summary>
    public TransformedData Transformed(Work work) => Transform?.Apply(Samples, Path, work) ?? new TransformedData(Samples);

    /// <summary>Takes some locations in the places' reference system to the model's space.</summary>
    public Locations InModelSpace(Locations locations, Places places, Request request)
    {
        if (Crs is null && places.Crs == Crs.LonLat)
            throw new InvalidInputException(places.CrsPath, $"is {places.Crs}, but the data are in an unnamed system. Give dataCrs");
        Locations carried = Reprojections.Carry(locations, places.Crs, Crs, places.CrsPath, request.Work);
        if (carried != locations)
            carried = BesideSites(request.Work)(carried);
        return InvalidInputException.Translate(_ => places.ParameterName, () => Space.Of(carried));
    }

    /// <summary>
    /// A transform gives longitudes from -180 to 180. Where the model works in degrees, this moves them to the turn that the sites are
    /// written in, which may be from 0 to 360.
    /// </summary>
    public Func<Locations, Locations> BesideSites(Work work)
    {
        if (Crs is not { IsGeographic: true } || Crs == Crs.LonLat)
            return places => places;
        (double west, double east) = PointSets.Bounds(Sites, work)[0];
        return places => Reprojections.AboutMeridian(places, (west + east) / 2);
    }

    /// <summary>The sites in some system. Longitudes that straddle the date line run on past 180, so that their box and hull are tight.</summary>
    public Locations SitesIn(Crs? crs, string path, Work work)
    {
        Locations sites = Reprojections.Carry(Sites, Crs, crs, path, work);
        if ((crs ?? Crs)?.IsGeographic != true)
            return sites;
        double Width(Locations some) => PointSets.Bounds(some, work)[0] is var (west, east) ? east - west : 0;
        // Only a much narrower span is worth longitudes that the user did not give.
        return new[] { Reprojections.AboutMeridian(sites, 0), Reprojections.AboutMeridian(sites, 180) }.FirstOrDefault(turned =>
            Width(turned) < Width(sites) / 2
        )
            ?? sites;
    }
}
