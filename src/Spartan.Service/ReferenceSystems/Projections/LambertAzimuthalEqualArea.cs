using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>By Snyder (1987, chapter 24): the authalic sphere is projected, and then stretched to be true to scale at the centre.</summary>
internal sealed class LambertAzimuthalEqualArea : Projection
{
    private readonly Ellipsoid _ellipsoid;
    private readonly LocalFrame _frame;
    private readonly double _eastRadius;
    private readonly double _northRadius;

    public LambertAzimuthalEqualArea(Ellipsoid ellipsoid, double originLatitude)
    {
        double centre = Asin(ellipsoid.AuthalicSine(originLatitude)),
            radius = ellipsoid.AuthalicRadius;
        _ellipsoid = ellipsoid;
        _frame = new LocalFrame(centre);
        _eastRadius = Abs(centre) == PI / 2 ? radius : ellipsoid.ParallelRadius(originLatitude) / Cos(centre);
        _northRadius = radius * radius / _eastRadius;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        (double east, double north, double up) = _frame.FromSphere(longitude, Asin(_ellipsoid.AuthalicSine(latitude)));
        double factor = Sqrt(2 / (1 + up));
        return (_eastRadius * factor * east, _northRadius * factor * north);
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (x, y) = (x / _eastRadius, y / _northRadius);
        double chordSquared = x * x + y * y,
            factor = Sqrt(1 - chordSquared / 4);
        (double longitude, double authalic) = _frame.ToSphere(factor * x, factor * y, 1 - chordSquared / 2);
        return (longitude, _ellipsoid.FromAuthalicSine(Sin(authalic)));
    }
}
