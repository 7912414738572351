using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>With one standard parallel or two (Snyder 1987, chapter 15). Radii fall exponentially in isometric latitude.</summary>
internal sealed class LambertConformalConic : Projection
{
    private readonly Ellipsoid _ellipsoid;
    private readonly double _equatorRadius;
    private readonly Cone _cone;

    public LambertConformalConic(Ellipsoid ellipsoid, double originLatitude, double firstParallel, double secondParallel, double scale)
    {
        double constant =
            firstParallel == secondParallel
                ? Sin(firstParallel)
                : Log(ellipsoid.ParallelRadius(firstParallel) / ellipsoid.ParallelRadius(secondParallel))
                    / (ellipsoid.IsometricLatitude(secondParallel) - ellipsoid.IsometricLatitude(firstParallel));
        _ellipsoid = ellipsoid;
        _equatorRadius =
            scale * ellipsoid.ParallelRadius(firstParallel) / constant * Exp(constant * ellipsoid.IsometricLatitude(firstParallel));
        _cone = new Cone(constant, Radius(constant, originLatitude));
    }

    public override (double X, double Y) Forward(double longitude, double latitude) =>
        _cone.ToPlane(longitude, Radius(_cone.Constant, latitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (double longitude, double radius) = _cone.FromPlane(x, y);
        return (longitude, _ellipsoid.FromIsometricLatitude(Log(_equatorRadius / radius) / _cone.Constant));
    }

    private double Radius(double constant, double latitude) => _equatorRadius * Exp(-constant * _ellipsoid.IsometricLatitude(latitude));
}
