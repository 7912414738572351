namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// What a WKT says about where its coordinates lie, in a form that is the same for OGC's and ESRI's dialects: each number is
/// known by its role, in metres or degrees, and one that has its default value is left out.
/// </summary>
internal sealed class WktGeometry
{
    // Writers round differently. Each tolerance is about a decimetre on the ground.
    private const double LengthTolerance = 0.1,
        AngleTolerance = 1e-6,
        RatioTolerance = 2e-8;

    // A parameter has the role of the first word here that its name holds.
    private static readonly (string Word, Role Role)[] Roles =
    [
        ("easting", Role.Easting),
        ("northing", Role.Northing),
        ("scal", Role.Scale),
        ("azimuth", Role.Azimuth),
        ("colatitude", Role.Azimuth),
        ("rectified", Role.SkewAngle),
        ("rotation", Role.SkewAngle),
        ("parallel", Role.Parallel),
        ("latitude", Role.Latitude),
        ("longitude", Role.Longitude),
        ("meridian", Role.Longitude),
    ];

    private readonly (Role Role, double Value)[] _numbers;

    public WktGeometry(WktNode system)
    {
        IsGeographic =
            system.Keyword is "GEOGCS" or "GEOGCRS" or "GEOGRAPHICCRS"
            || (system.Keyword is "GEODCRS" or "GEODETICCRS" && WktNode.Simplify(system.Child("CS")?.Name ?? "") == "ellipsoidal");
        WktNode geographic = system.Child("GEOGCS", "BASEGEOGCRS", "BASEGEODCRS") ?? system,
            conversion = system.Child("CONVERSION") ?? system;
        Name = system.Name;
        GeographicName = geographic.Name;
        Method = WktNode.Simplify(conversion.Child("PROJECTION", "METHOD")?.Name ?? "");

        WktNode? ellipsoid = geographic.Child("DATUM", "GEODETICDATUM", "TRF", "ENSEMBLE")?.Child("SPHEROID", "ELLIPSOID"),
            meridian = geographic.Child("PRIMEM", "PRIMEMERIDIAN");
        double degree = double.DegreesToRadians(1),
            axisUnit = UnitOf(system) ?? UnitOf(system.Child("AXIS")) ?? double.NaN,
            angleUnit = UnitOf(geographic) ?? degree;
        // In WKT 1, GDAL and ESRI write the prime meridian in degrees, whatever the system's unit.
        double meridianUnit = UnitOf(meridian) ?? (geographic.Keyword == "GEOGCS" ? degree : angleUnit);

        (Role, double) Read(WktNode parameter)
        {
            string name = WktNode.Simplify(parameter.Name);
            Role role = Array.Find(Roles, known => name.Contains(known.Word, StringComparison.Ordinal)).Role;
            double unit = role switch
            {
                Role.Easting or Role.Northing => UnitOf(parameter) ?? axisUnit,
                Role.Scale or Role.Other => 1,
                _ => (UnitOf(parameter) ?? angleUnit) / degree,
            };
            return (role, parameter.Number() * unit);
        }

        (Role Role, double Value)[] numbers =
        [
            (Role.AxisUnit, IsGeographic ? axisUnit / degree : axisUnit),
            (Role.SemiMajorAxis, (ellipsoid?.Number() ?? double.NaN) * (UnitOf(ellipsoid) ?? 1)),
            (Role.Flattening, ellipsoid?.Number(2) is { } inverse and not 0 ? 1 / inverse : 0),
            (Role.PrimeMeridian, (meridian?.Number() ?? 0) * meridianUnit / degree),
            .. conversion.Children.Where(child => child.Keyword == "PARAMETER").Select(Read),
        ];
        _numbers = [.. numbers.Where(number => number.Value != (number.Role == Role.Scale ? 1 : 0)).Order()];
    }

    private enum Role
    {
        Other,
        AxisUnit,
        SemiMajorAxis,
        Flattening,
        PrimeMeridian,
        Easting,
        Northing,
        Scale,
        Azimuth,
        SkewAngle,
        Parallel,
        Latitude,
        Longitude,
    }

    public string Name { get; }

    public bool IsGeographic { get; }

    /// <summary>Its own name, or that of the geographic system that it is projected from.</summary>
    public string GeographicName { get; }

    /// <summary>The simplified name of its projection method; empty if it has none.</summary>
    public string Method { get; }

    public bool HasNumbersOf(WktGeometry other) =>
        IsGeographic == other.IsGeographic
        && _numbers.Length == other._numbers.Length
        && _numbers
            .Zip(other._numbers)
            .All(pair => pair.First.Role == pair.Second.Role && IsNegligible(pair.First.Role, pair.First.Value - pair.Second.Value));

    private static double? UnitOf(WktNode? node) => node?.Child("UNIT", "LENGTHUNIT", "ANGLEUNIT")?.Number();

    private static bool IsNegligible(Role role, double difference) =>
        role switch
        {
            Role.Easting or Role.Northing or Role.SemiMajorAxis => Math.Abs(difference) <= LengthTolerance,
            Role.Scale or Role.AxisUnit or Role.Flattening or Role.Other => Math.Abs(difference) <= RatioTolerance,
            _ => Math.Abs(Math.IEEERemainder(difference, 360)) <= AngleTolerance,
        };
}
