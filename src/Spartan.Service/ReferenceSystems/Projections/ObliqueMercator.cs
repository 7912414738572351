using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// The projection of Hotine (1946), which includes the Swiss one: Mercator's, of Gauss's sphere, about a great circle through the
/// centre. Distance along that circle counts from the centre (EPSG's variant B) or from the equator (variant A).
/// </summary>
internal sealed class ObliqueMercator : Projection
{
    private readonly GaussSphere _sphere;
    private readonly LocalFrame _frame;
    private readonly double _radius;
    private readonly double _azimuth;
    private readonly double _skewAngle;
    private readonly double _arcToCentre;

    public ObliqueMercator(Ellipsoid ellipsoid, double centreLatitude, double azimuth, double skewAngle, double scale, bool fromEquator)
    {
        _sphere = new GaussSphere(ellipsoid, centreLatitude);
        _frame = new LocalFrame(_sphere.Latitude);
        _radius = scale * _sphere.Radius;
        _azimuth = azimuth;
        _skewAngle = skewAngle;
        _arcToCentre = fromEquator ? Atan(Tan(_sphere.Latitude) / Cos(azimuth)) : 0;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        (double east, double north, double up) = _sphere.FromEllipsoid(_frame, longitude, latitude);
        (double across, double along) = Rotate(east, north, _azimuth);
        return Rotate(_radius * Atanh(across), _radius * (Atan2(along, up) + _arcToCentre), -_skewAngle);
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (double across, double along) = Rotate(x / _radius, y / _radius, _skewAngle);
        (double east, double north) = Rotate(Sinh(across), Sin(along - _arcToCentre), -_azimuth);
        return _sphere.ToEllipsoid(_frame, east, north, Cos(along - _arcToCentre));
    }

    private static (double X, double Y) Rotate(double x, double y, double angle)
    {
        (double sin, double cos) = SinCos(angle);
        return (x * cos - y * sin, x * sin + y * cos);
    }
}
