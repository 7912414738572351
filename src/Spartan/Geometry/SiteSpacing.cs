namespace Spartan.Geometry;

/// <summary>How far apart sites are, judged from a few of them so that it needs no tree.</summary>
internal static class SiteSpacing
{
    public const int Count = 32;

    /// <summary>An even sample of the sites, each with the nearest at another location, or with itself if there is none.</summary>
    public static IEnumerable<Pair> Sampled(PointSet sites, CancellationToken cancellation)
    {
        double sameLocation = Math.Pow(NearRepeats.Tolerance * sites.Diagonal(), 2);
        Pair WithNearest(int site)
        {
            cancellation.ThrowIfCancellationRequested();
            (int nearest, double least) = (site, double.PositiveInfinity);
            for (int other = 0; other < sites.Count; other++)
            {
                if (sites.SquaredDistance(site, other) is var squared && squared > sameLocation && squared < least)
                    (nearest, least) = (other, squared);
            }

            return new Pair(site, nearest, Math.Sqrt(sites.SquaredDistance(site, nearest)));
        }

        return Enumerable.Range(0, Count).Select(i => WithNearest((int)((long)i * sites.Count / Count)));
    }

    public readonly record struct Pair(int Site, int Nearest, double Distance);
}
