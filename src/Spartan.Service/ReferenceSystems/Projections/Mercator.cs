namespace Spartan.Service.ReferenceSystems;

/// <summary>By Snyder (1987, chapter 7).</summary>
internal sealed class Mercator(Ellipsoid ellipsoid, double standardParallel, double scale) : Projection
{
    private readonly double _radius = scale * ellipsoid.ParallelRadius(standardParallel);

    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (_radius * longitude, _radius * ellipsoid.IsometricLatitude(latitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        (x / _radius, ellipsoid.FromIsometricLatitude(y / _radius));
}
