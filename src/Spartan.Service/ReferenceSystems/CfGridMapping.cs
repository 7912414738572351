namespace Spartan.Service.ReferenceSystems;

/// <summary>A system as the attributes of a grid mapping, by appendix F of the CF conventions.</summary>
internal static class CfGridMapping
{
    /// <summary>Empty where CF has no mapping that is the same, since a near one would misplace the map.</summary>
    public static (string Name, object Value)[] Of(HorizontalSystem system)
    {
        Ellipsoid ellipsoid = system.Ellipsoid;
        (string, object)[] datum =
            ellipsoid.Flattening == 0
                ? [("earth_radius", ellipsoid.SemiMajorAxis)]
                : [("semi_major_axis", ellipsoid.SemiMajorAxis), ("inverse_flattening", ellipsoid.InverseFlattening)];
        datum = [.. datum, ("longitude_of_prime_meridian", system.PrimeMeridian)];

        // CF's longitudes and latitudes are degrees, never grads.
        if (system is { IsGeographic: true, Unit: 1 })
            return [("grid_mapping_name", "latitude_longitude"), .. datum];
        if (system.Projection is not { IsSouthOriented: false } map || Mapping(map) is not var (name, parameters))
            return [];
        return
        [
            ("grid_mapping_name", name),
            .. parameters,
            ("false_easting", map.FalseEasting / system.Unit),
            ("false_northing", map.FalseNorthing / system.Unit),
            .. datum,
        ];
    }

    private static (string Name, (string, object)[] Parameters)? Mapping(ProjectionParameters map)
    {
        (string, object) latitude = ("latitude_of_projection_origin", map.OriginLatitude),
            longitude = ("longitude_of_projection_origin", map.CentralMeridian),
            meridian = ("longitude_of_central_meridian", map.CentralMeridian),
            parallelsOrScale = (map.FirstParallel, map.SecondParallel) switch
            {
                ({ } first, { } second) => ("standard_parallel", new[] { first, second }),
                ({ } only, null) => ("standard_parallel", only),
                _ => ("scale_factor_at_projection_origin", map.ScaleFactor),
            };
        return map.Method switch
        {
            ProjectionMethod.TransverseMercator => (
                "transverse_mercator",
                [latitude, meridian, ("scale_factor_at_central_meridian", map.ScaleFactor)]
            ),
            ProjectionMethod.LambertConformalConic when map.ScaleFactor == 1 => (
                "lambert_conformal_conic",
                [latitude, meridian, parallelsOrScale]
            ),
            ProjectionMethod.AlbersEqualArea => ("albers_conical_equal_area", [latitude, meridian, parallelsOrScale]),
            ProjectionMethod.LambertAzimuthalEqualArea => ("lambert_azimuthal_equal_area", [latitude, longitude]),
            ProjectionMethod.CylindricalEqualArea => ("lambert_cylindrical_equal_area", [meridian, parallelsOrScale]),
            ProjectionMethod.Mercator => ("mercator", [longitude, parallelsOrScale]),
            ProjectionMethod.PolarStereographic => (
                "polar_stereographic",
                [latitude, ("straight_vertical_longitude_from_pole", map.CentralMeridian), parallelsOrScale]
            ),
            // CF's oblique_mercator has no skew angle, and its readers assume different ones.
            _ => null,
        };
    }
}
