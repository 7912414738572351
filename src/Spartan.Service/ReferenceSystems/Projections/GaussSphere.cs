using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>The conformal sphere of Gauss (1843), which fits the ellipsoid best along one parallel.</summary>
internal sealed class GaussSphere
{
    private readonly Ellipsoid _ellipsoid;
    private readonly double _stretch;
    private readonly double _isometricOffset;

    public GaussSphere(Ellipsoid ellipsoid, double latitude)
    {
        double e2 = ellipsoid.EccentricitySquared;
        _ellipsoid = ellipsoid;
        _stretch = Sqrt(1 + e2 * Pow(Cos(latitude), 4) / (1 - e2));
        Latitude = Asin(Sin(latitude) / _stretch);
        Radius = ellipsoid.SemiMajorAxis * Sqrt(1 - e2) / (1 - e2 * Sin(latitude) * Sin(latitude));
        _isometricOffset = Asinh(Tan(Latitude)) - _stretch * ellipsoid.IsometricLatitude(latitude);
    }

    public double Radius { get; }

    /// <summary>That parallel's latitude on the sphere.</summary>
    public double Latitude { get; }

    public (double East, double North, double Up) FromEllipsoid(LocalFrame frame, double longitude, double latitude) =>
        frame.FromSphere(_stretch * longitude, Atan(Sinh(_stretch * _ellipsoid.IsometricLatitude(latitude) + _isometricOffset)));

    public (double Longitude, double Latitude) ToEllipsoid(LocalFrame frame, double east, double north, double up)
    {
        (double longitude, double latitude) = frame.ToSphere(east, north, up);
        return (longitude / _stretch, _ellipsoid.FromIsometricLatitude((Asinh(Tan(latitude)) - _isometricOffset) / _stretch));
    }
}
