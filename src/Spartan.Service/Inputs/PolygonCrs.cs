using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Tells which reference system the polygons of <c>areas</c> or <c>mask</c> are in.</summary>
internal static class PolygonCrs
{
    // An edge over more degrees of longitude than this, but not right round, was probably meant to cross the date line.
    private const double LongestEdge = 270;

    // In projected units. A survey that is this far from the origin would not have all its polygons within 180 units of that origin.
    private const double FarFromOrigin = 1e4;

    /// <summary>The system that the polygons declare, or else that of the places beside them, unless they make no sense in it.</summary>
    /// <param name="layer">The polygons.</param>
    /// <param name="beside">The places that they go with.</param>
    /// <param name="path">The parameter that gave them.</param>
    /// <param name="request">The request.</param>
    /// <param name="otherwise">The system to take for polygons that name none, and lie far outside the area of the places' system.</param>
    public static Crs? Of(PolygonLayer layer, Places beside, string path, Request request, Crs? otherwise = null)
    {
        Crs? crs = DeclaredCrs.Of(layer.CrsName, path, request.Warnings) ?? Unnamed(layer, beside, otherwise, path, request);
        static bool Leaps(double[] ring) =>
            Enumerable
                .Range(1, Math.Max(0, ring.Length / 2 - 1))
                .Any(i => Math.Abs(ring[2 * i] - ring[2 * i - 2]) is > LongestEdge and < 360);
        if (crs?.IsGeographic == true && layer.OuterRings.Any(Leaps))
        {
            request.Warnings.Add(
                $"{path} has an edge that runs the long way round the globe. To cross the date line, split it there, or go on past 180."
            );
        }

        return crs;
    }

    /// <summary>
    /// GeoJSON by RFC 7946 names no system and is in degrees. Polygons are taken as such if all their corners could be degrees, while the
    /// places beside them are projected and far from the origin.
    /// </summary>
    private static Crs? Unnamed(PolygonLayer layer, Places beside, Crs? otherwise, string path, Request request)
    {
        Crs? usual = beside.Crs;
        if (usual is null || beside.Locations.Count == 0 || layer.OuterRings.First() is not [double x, double y, ..])
            return usual;
        bool isOutside = !usual.Covers(x, y);
        bool areDegrees =
            !usual.IsGeographic
            && PointSets.At(beside.Locations, 0).Take(2).Max(Math.Abs) > FarFromOrigin
            && layer.OuterRings.All(ring => ring.Index().All(corner => Math.Abs(corner.Item) <= (corner.Index % 2 == 0 ? 180 : 90)));
        Crs? taken =
            areDegrees ? Crs.LonLat
            : isOutside ? otherwise
            : null;
        if (taken is null)
            return usual;
        request.Warnings.Add(
            $"{path} names no system and makes no sense in {usual}, so it was taken as {(areDegrees ? "longitude and latitude" : taken)}."
        );
        return taken;
    }
}
