namespace Spartan.Service.ReferenceSystems;

/// <summary>Lambert's, by Snyder (1987, chapter 10).</summary>
internal sealed class CylindricalEqualArea(Ellipsoid ellipsoid, double standardParallel) : Projection
{
    private readonly double _radius = ellipsoid.ParallelRadius(standardParallel);
    private readonly double _poleNorthing = Math.Pow(ellipsoid.AuthalicRadius, 2) / ellipsoid.ParallelRadius(standardParallel);

    public override (double X, double Y) Forward(double longitude, double latitude) =>
        (_radius * longitude, _poleNorthing * ellipsoid.AuthalicSine(latitude));

    public override (double Longitude, double Latitude) Inverse(double x, double y) =>
        (x / _radius, ellipsoid.FromAuthalicSine(y / _poleNorthing));
}
