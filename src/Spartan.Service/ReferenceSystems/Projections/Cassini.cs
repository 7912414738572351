using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>Cassini-Soldner, by the series of Snyder (1987, chapter 13), whose letters these are.</summary>
internal sealed class Cassini(Ellipsoid ellipsoid, double originLatitude) : Projection
{
    // On its central meridian, a transverse Mercator's northing is the meridian's arc.
    private readonly TransverseMercator _meridian = new(ellipsoid, originLatitude, scale: 1);

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        double radius = ellipsoid.PrimeVerticalRadius(latitude),
            a = longitude * Cos(latitude),
            t = Pow(Tan(latitude), 2),
            c = ellipsoid.EccentricitySquared / (1 - ellipsoid.EccentricitySquared) * Pow(Cos(latitude), 2);
        return (
            radius * (a - t * Pow(a, 3) / 6 - (8 - t + 8 * c) * t * Pow(a, 5) / 120),
            _meridian.Forward(0, latitude).Y + radius * Tan(latitude) * (a * a / 2 + (5 - t + 6 * c) * Pow(a, 4) / 24)
        );
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y) => SolveForward(x, y, originLatitude);
}
