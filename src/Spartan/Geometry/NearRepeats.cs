namespace Spartan.Geometry;

/// <summary>
/// Finds the points that share a location but for the rounding of their coordinates, as when a station is listed twice. The points
/// are swept in order along a line. Each joins the latest earlier leader that is near enough, or else becomes a leader itself, so
/// a row of closely spaced points is never chained into one location.
/// </summary>
internal static class NearRepeats
{
    /// <summary>A place on the line, and three integers.</summary>
    public const int BytesPerPoint = 20;

    /// <summary>Points this near, as a share of the diagonal of their box, are at one location.</summary>
    public const double Tolerance = 1e-6;

    // A unit vector whose components have no simple ratio, so that the points of a lattice do not fall together on the line.
    private static readonly double[] Sweep = [0.8023, 0.4958, 0.3323];

    /// <summary>For each point, the number of the point that leads its location.</summary>
    public static int[] Find(PointSet points, CancellationToken cancellation)
    {
        double radius = Tolerance * points.Diagonal();
        double[] along = new double[points.Count];
        for (int axis = 0; axis < points.Dimension; axis++)
        {
            ReadOnlySpan<double> coordinates = points.Axis(axis);
            for (int i = 0; i < along.Length; i++)
                along[i] += Sweep[axis] * (coordinates[i] - coordinates[0]);
        }

        int[] order = [.. Enumerable.Range(0, points.Count)],
            leaderOf = new int[points.Count];
        cancellation.ThrowIfCancellationRequested();
        Array.Sort(along, order);
        // The leaders so far, by their places in the sweep.
        List<int> leaders = new(points.Count);
        for (int place = 0; place < order.Length; place++)
        {
            cancellation.ThrowIfCancellationRequested();
            int point = order[place],
                leader = point;
            for (int i = leaders.Count - 1; i >= 0 && leader == point && along[place] - along[leaders[i]] <= radius; i--)
                leader = points.SquaredDistance(point, order[leaders[i]]) <= radius * radius ? order[leaders[i]] : point;
            leaderOf[point] = leader;
            if (leader == point)
                leaders.Add(place);
        }

        return leaderOf;
    }
}
