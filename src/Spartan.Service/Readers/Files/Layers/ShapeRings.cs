using NetTopologySuite.Algorithm;
using NetTopologySuite.Geometries;
using Shape = NetTopologySuite.Geometries.Geometry;

namespace Spartan.Service.Readers;

/// <summary>
/// Makes polygons of a shapefile's rings, which come in any order. Shells should turn clockwise and holes the other way, but some
/// writers swap the two, so the largest ring, which must be a shell, decides. A hole belongs to the smallest shell around it.
/// </summary>
internal static class ShapeRings
{
    // A triangle, and its first corner again.
    private const int MinRingPoints = 4;

    public static Shape? Assemble(Coordinate[][] parts, CancellationToken cancellation)
    {
        (LinearRing Ring, double Area)[] rings =
        [
            .. parts
                .Select(part => part.Length == 0 || part[0].Equals2D(part[^1]) ? part : [.. part, part[0]])
                .Where(part => part.Length >= MinRingPoints)
                .Select(part => (Ring: new LinearRing(part), Area: Area.OfRingSigned(part)))
                .OrderByDescending(ring => Math.Abs(ring.Area)),
        ];
        List<(LinearRing Shell, List<LinearRing> Holes)> polygons = [];
        foreach ((LinearRing ring, double area) in rings)
        {
            int owner =
                area > 0 == rings[0].Area > 0 ? -1 : polygons.FindLastIndex(polygon => Surrounds(polygon.Shell, ring, cancellation));
            if (owner < 0)
                polygons.Add((ring, []));
            else
                polygons[owner].Holes.Add(ring);
        }

        Polygon[] built = [.. polygons.Select(polygon => new Polygon(polygon.Shell, [.. polygon.Holes]))];
        return built.Length > 1 ? new MultiPolygon(built) : built.FirstOrDefault();
    }

    private static bool Surrounds(LinearRing shell, LinearRing hole, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        if (!shell.EnvelopeInternal.Contains(hole.EnvelopeInternal))
            return false;
        // A hole may touch its shell, so the first corner that is off the shell decides.
        foreach (Coordinate corner in hole.Coordinates)
        {
            cancellation.ThrowIfCancellationRequested();
            if (PointLocation.LocateInRing(corner, shell.Coordinates) is not Location.Boundary and var location)
                return location == Location.Interior;
        }

        return true;
    }
}
