namespace Spartan.Service.ReferenceSystems;

/// <summary>A geographic or projected system, which relates its coordinates to longitude and latitude on its own datum.</summary>
/// <param name="GeographicCode">The geographic system that it is projected from, or its own code.</param>
/// <param name="IsGeographic">Whether its coordinates are angles.</param>
/// <param name="Area">Its area of use.</param>
/// <param name="Ellipsoid">That of its datum.</param>
/// <param name="PrimeMeridian">In degrees east of Greenwich.</param>
/// <param name="Unit">The metres in its unit, or the degrees if it is geographic.</param>
/// <param name="Projection">Null if it is geographic, or if its method is not implemented.</param>
/// <param name="MethodName">EPSG's name for its projection method.</param>
/// <param name="CanBeTransformed">Whether both its projection and its datum's relation to WGS 84 are known.</param>
internal sealed record HorizontalSystem(
    int GeographicCode,
    bool IsGeographic,
    GeographicBox Area,
    Ellipsoid Ellipsoid,
    double PrimeMeridian,
    double Unit,
    ProjectionParameters? Projection,
    string? MethodName,
    bool CanBeTransformed
)
{
    private const double Foot = 0.3048,
        SurveyFoot = 1200.0 / 3937;

    private readonly Projection? _formulas = Projection?.On(Ellipsoid);

    /// <summary>As UDUNITS reads it. A unit that has no name there, such as Clarke's link, is a multiple of the metre.</summary>
    public string? LinearUnit =>
        IsGeographic ? null
        : Unit == 1 ? "m"
        : Unit == Foot ? "ft"
        : Math.Abs(Unit - SurveyFoot) < 1e-12 ? "US_survey_foot"
        : FormattableString.Invariant($"{Unit} m");

    /// <summary>True also where the projection is not implemented, so that nothing is known.</summary>
    public bool Covers(double x, double y)
    {
        if (!IsGeographic && Projection is null)
            return true;
        (double longitude, double latitude) = ToDegrees(x, y);
        return Area.IsNear(longitude, latitude);
    }

    /// <summary>Gives degrees from Greenwich, or NaN.</summary>
    public (double Longitude, double Latitude) ToDegrees(double x, double y)
    {
        // Longitudes are written from 0 to 360 too, or run on across the antimeridian. Much more is a length taken for an angle.
        const double MaxLongitude = 540;
        if (Projection is not { } map)
        {
            return Math.Abs(x * Unit) <= MaxLongitude && Math.Abs(y * Unit) <= 90
                ? (x * Unit + PrimeMeridian, y * Unit)
                : (double.NaN, double.NaN);
        }

        double unit = map.IsSouthOriented ? -Unit : Unit;
        (double longitude, double latitude) = _formulas!.Inverse(x * unit - map.FalseEasting, y * unit - map.FalseNorthing);
        return Math.Abs(latitude) <= Math.PI / 2
            ? (Wrap(double.RadiansToDegrees(longitude) + map.CentralMeridian + PrimeMeridian), double.RadiansToDegrees(latitude))
            : (double.NaN, double.NaN);
    }

    /// <summary>Takes degrees from Greenwich. The result is not finite where the point has no image.</summary>
    public (double X, double Y) FromDegrees(double longitude, double latitude)
    {
        if (Projection is not { } map)
            return (Wrap(longitude - PrimeMeridian) / Unit, latitude / Unit);

        double unit = map.IsSouthOriented ? -Unit : Unit;
        (double x, double y) = _formulas!.Forward(
            double.DegreesToRadians(Wrap(longitude - PrimeMeridian - map.CentralMeridian)),
            double.DegreesToRadians(latitude)
        );
        return ((x + map.FalseEasting) / unit, (y + map.FalseNorthing) / unit);
    }

    /// <summary>A longitude that only rounding has put beyond ±180° stays on its own side of the map.</summary>
    private static double Wrap(double longitude) => Math.Abs(longitude) <= 180 + 1e-9 ? longitude : Math.IEEERemainder(longitude, 360);
}
