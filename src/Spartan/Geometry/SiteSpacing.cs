namespace Spartan.Geometry;

/// <summary>How far apart sites are, judged from a few of them so that it needs no tree.</summary>
internal static class SiteSpacing
{
    public const int Count = 32;

    /// <summary>For an even sample of the sites, the distance to the nearest other location; 0 if there is none.</summary>
    public static IEnumerable<double> Sampled(PointSet sites, CancellationToken cancellation)
    {
        double extent = sites.Diagonal(),
            sameLocation = Math.Pow(NearRepeats.Tolerance * extent, 2);
        double Nearest(int site)
        {
            cancellation.ThrowIfCancellationRequested();
            double nearest = extent * extent;
            for (int other = 0; other < sites.Count; other++)
            {
                if (sites.SquaredDistance(site, other) is var squared && squared > sameLocation && squared < nearest)
                    nearest = squared;
            }

            return Math.Sqrt(nearest);
        }

        return Enumerable.Range(0, Count).Select(i => Nearest((int)((long)i * sites.Count / Count)));
    }
}
