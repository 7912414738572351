using Spartan.Geometry;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>
/// The convex hull of the data's sites, as a mask. Where they span over half the longitudes, a hull in degrees would cut through them. If
/// they lie round one pole, it is taken in the plane that touches the globe at their centre. If they lie on both sides of the equator and
/// in every sector of longitude, it is the band of their latitudes.
/// </summary>
internal static class HullMask
{
    private const int SectorDegrees = 30;

    public static PolygonMask Of(Data data, Crs? placesCrs, string crsPath, Work work)
    {
        double[][][] HullOf(Locations some) => OnePolygon(Area.ConvexHull(some, work.Memory, work.Cancellation));
        Locations sites = data.SitesIn(data.Crs, crsPath, work);
        if (
            data.Crs?.IsGeographic == true
            && PointSets.Bounds(sites, work) is [var (west, east), var (south, north), ..]
            && east - west > 180
        )
        {
            if (south * north > 0)
                return PolygonMask.InLocalPlane(HullOf(Globe.ToLocalPlane(sites, data.Sites)), data.Sites, data.Crs, placesCrs, crsPath);
            if (GoRoundGlobe(sites))
            {
                double[] band = [-180, south, 180, south, 180, north, -180, north, -180, south];
                return PolygonMask.Of(OnePolygon(band), data.Crs, placesCrs, crsPath);
            }
        }

        return PolygonMask.Of(HullOf(sites), data.Crs, placesCrs, crsPath);
    }

    private static double[][][] OnePolygon(double[] ring) =>
        [
            [ring],
        ];

    private static bool GoRoundGlobe(Locations sites) =>
        PointSets.Axis(sites, 0).Select(longitude => (int)((longitude % 360 + 360) % 360 / SectorDegrees)).Distinct().Count()
        == 360 / SectorDegrees;
}
