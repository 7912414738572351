using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>By Snyder (1987, chapter 14). The square of a parallel's radius is linear in the sine of its authalic latitude.</summary>
internal sealed class AlbersEqualArea : Projection
{
    private readonly Ellipsoid _ellipsoid;
    private readonly double _equatorRadiusSquared;
    private readonly double _slope;
    private readonly Cone _cone;

    public AlbersEqualArea(Ellipsoid ellipsoid, double originLatitude, double firstParallel, double secondParallel)
    {
        double first = ellipsoid.ParallelRadius(firstParallel),
            second = ellipsoid.ParallelRadius(secondParallel),
            zoneFactor = 2 * ellipsoid.AuthalicRadius * ellipsoid.AuthalicRadius,
            constant =
                (first * first - second * second)
                / (zoneFactor * (ellipsoid.AuthalicSine(secondParallel) - ellipsoid.AuthalicSine(firstParallel)));
        _ellipsoid = ellipsoid;
        _slope = zoneFactor / constant;
        _equatorRadiusSquared = Pow(first / constant, 2) + _slope * ellipsoid.AuthalicSine(firstParallel);
        _cone = new Cone(constant, Radius(originLatitude));
    }

    public override (double X, double Y) Forward(double longitude, double latitude) => _cone.ToPlane(longitude, Radius(latitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (double longitude, double radius) = _cone.FromPlane(x, y);
        return (longitude, _ellipsoid.FromAuthalicSine((_equatorRadiusSquared - radius * radius) / _slope));
    }

    private double Radius(double latitude) => CopySign(Sqrt(_equatorRadiusSquared - _slope * _ellipsoid.AuthalicSine(latitude)), _slope);
}
