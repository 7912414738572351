using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>The projection of Křovák (1922): a conformal cone on Gauss's sphere, whose axis is tilted from the pole.</summary>
internal sealed class Krovak : Projection
{
    // About the cone's axis. Every system with this method has the same one.
    private static readonly double StandardParallel = double.DegreesToRadians(78.5);

    private readonly GaussSphere _sphere;
    private readonly LocalFrame _axis;
    private readonly LambertConformalConic _cone;

    public Krovak(Ellipsoid ellipsoid, double centreLatitude, double axisColatitude, double scale)
    {
        _sphere = new GaussSphere(ellipsoid, centreLatitude);
        _axis = new LocalFrame(PI / 2 - axisColatitude);
        _cone = new LambertConformalConic(new Ellipsoid(_sphere.Radius, 0), PI / 2, StandardParallel, StandardParallel, scale);
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        (double east, double north, double up) = _sphere.FromEllipsoid(_axis, longitude, latitude);
        return _cone.Forward(Atan2(east, -north), Asin(up));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (double longitude, double latitude) = _cone.Inverse(x, y);
        return _sphere.ToEllipsoid(_axis, Cos(latitude) * Sin(longitude), -Cos(latitude) * Cos(longitude), Sin(latitude));
    }
}
