using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>The American polyconic, by Snyder (1987, chapter 18): each parallel is unrolled from its own tangent cone.</summary>
internal sealed class Polyconic(Ellipsoid ellipsoid, double originLatitude) : Projection
{
    // On its central meridian, a transverse Mercator's northing is the meridian's arc.
    private readonly TransverseMercator _meridian = new(ellipsoid, originLatitude, scale: 1);

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        // The chord from the central meridian stays finite at the equator, where the cone's radius does not.
        double halfAngle = longitude * Sin(latitude) / 2,
            chord = ellipsoid.ParallelRadius(latitude) * longitude * (halfAngle == 0 ? 1 : Sin(halfAngle) / halfAngle);
        return (chord * Cos(halfAngle), _meridian.Forward(0, latitude).Y + chord * Sin(halfAngle));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y) => SolveForward(x, y, originLatitude);
}
