using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>The axes east, north and up at a point on a unit sphere's central meridian, in which an oblique projection is simple.</summary>
internal readonly struct LocalFrame(double centreLatitude)
{
    private readonly double _sin = Sin(centreLatitude);
    private readonly double _cos = Cos(centreLatitude);

    public (double East, double North, double Up) FromSphere(double longitude, double latitude)
    {
        (double sin, double cos) = SinCos(latitude);
        double outward = cos * Cos(longitude);
        return (cos * Sin(longitude), sin * _cos - outward * _sin, sin * _sin + outward * _cos);
    }

    /// <summary>The vector may have any length.</summary>
    public (double Longitude, double Latitude) ToSphere(double east, double north, double up)
    {
        double outward = up * _cos - north * _sin;
        return (Atan2(east, outward), Atan2(up * _sin + north * _cos, double.Hypot(east, outward)));
    }
}
