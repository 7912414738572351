namespace Spartan.Service.ReferenceSystems;

/// <summary>The double stereographic projection (Thomson, Mepham and Steeves 1977): to Gauss's sphere, and then to the plane.</summary>
internal sealed class ObliqueStereographic : Projection
{
    private readonly GaussSphere _sphere;
    private readonly LocalFrame _frame;
    private readonly double _diameter;

    public ObliqueStereographic(Ellipsoid ellipsoid, double originLatitude, double scale)
    {
        _sphere = new GaussSphere(ellipsoid, originLatitude);
        _frame = new LocalFrame(_sphere.Latitude);
        _diameter = 2 * scale * _sphere.Radius;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        (double east, double north, double up) = _sphere.FromEllipsoid(_frame, longitude, latitude);
        return (_diameter * east / (1 + up), _diameter * north / (1 + up));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (x, y) = (x / _diameter, y / _diameter);
        return _sphere.ToEllipsoid(_frame, 2 * x, 2 * y, 1 - x * x - y * y);
    }
}
