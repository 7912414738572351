namespace Spartan.Geometry;

/// <summary>The convex hull by Andrew's monotone chain.</summary>
internal static class Hull
{
    // The sorted points, and a chain that may hold them all and is then copied.
    private const int BytesPerPoint = 4 * 2 * sizeof(double);

    /// <summary>A closed ring. Points on a line give that line, there and back.</summary>
    public static double[] Of(Locations places, MemoryBudget memory, CancellationToken cancellation)
    {
        Require.Between(places.Count, 1, int.MaxValue, nameof(places));
        memory.Reserve((double)BytesPerPoint * places.Count, "The convex hull");
        var points = new (double X, double Y)[places.Count];
        Span<double> point = stackalloc double[places.Dimension];
        for (int i = 0; i < points.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            places.GetPoint(i, point);
            points[i] = (point[0], point[1]);
        }

        Array.Sort(points);
        List<(double X, double Y)> lower = Chain(points, cancellation);
        Array.Reverse(points);
        return [.. lower.Concat(Chain(points, cancellation)).Append(lower[0]).SelectMany(corner => new[] { corner.X, corner.Y })];
    }

    /// <summary>The corners from the first point to the last at which the way turns left.</summary>
    private static List<(double X, double Y)> Chain((double X, double Y)[] sorted, CancellationToken cancellation)
    {
        List<(double X, double Y)> chain = [];
        foreach ((double x, double y) in sorted)
        {
            cancellation.ThrowIfCancellationRequested();
            while (chain is [.., var a, var b] && (b.X - a.X) * (y - a.Y) <= (b.Y - a.Y) * (x - a.X))
                chain.RemoveAt(chain.Count - 1);
            chain.Add((x, y));
        }

        return chain;
    }
}
