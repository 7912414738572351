using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>By Snyder (1987, chapter 21), with its scale given on one parallel, which may be the pole.</summary>
internal sealed class PolarStereographic : Projection
{
    private readonly Ellipsoid _ellipsoid;
    private readonly double _equatorRadius;
    private readonly Cone _plane;

    public PolarStereographic(Ellipsoid ellipsoid, double parallel, double scale)
    {
        // At the pole the product below is 0 × ∞. It is even about the pole, so 6 m away it has its limit to 12 digits.
        double latitude = Min(Abs(parallel), PI / 2 - 1e-6);
        _ellipsoid = ellipsoid;
        _equatorRadius = CopySign(scale * ellipsoid.ParallelRadius(latitude) * Exp(ellipsoid.IsometricLatitude(latitude)), parallel);
        _plane = new Cone(Sign(parallel), 0);
    }

    public override (double X, double Y) Forward(double longitude, double latitude) =>
        _plane.ToPlane(longitude, _equatorRadius * Exp(-_plane.Constant * _ellipsoid.IsometricLatitude(latitude)));

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        (double longitude, double radius) = _plane.FromPlane(x, y);
        return (longitude, _ellipsoid.FromIsometricLatitude(_plane.Constant * Log(_equatorRadius / radius)));
    }
}
