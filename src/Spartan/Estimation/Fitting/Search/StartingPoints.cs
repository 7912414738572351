namespace Spartan.Estimation;

/// <summary>The points that a scan tries: every combination of the axes' starts, or an even sample of them if they are many.</summary>
internal static class StartingPoints
{
    // Empirical caps on a scan's cost. Only sums of several families reach the first.
    private const int MaxPoints = 256;

    private const int MaxLengths = 12;

    // The multiples of the golden ratio, modulo 1, are evenly spread however many are taken.
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>
    /// The logarithms of the lengths to try, over the data's extent. They are about a factor of 2 apart, from most of the extent
    /// down to a little below the spacing of the sites, since any shorter range is only a nugget.
    /// </summary>
    public static IEnumerable<double> LogLengths(FitData data)
    {
        double longest = Math.Log(0.6),
            span = longest - Math.Log(Math.Min(0.1, data.Spacing / data.Extent) / 2);
        int steps = Math.Min(MaxLengths - 1, (int)Math.Ceiling(span / Math.Log(2)));
        return Enumerable.Range(0, steps + 1).Select(step => longest - span * step / steps);
    }

    public static IEnumerable<double[]> Of(IReadOnlyList<SearchAxis> axes)
    {
        double combinations = axes.Aggregate(1.0, (product, axis) => product * axis.Starts.Length);
        IEnumerable<double> fractions =
            combinations <= MaxPoints
                ? Enumerable.Range(0, (int)combinations).Select(i => (i + 0.5) / combinations)
                : Enumerable.Range(1, MaxPoints).Select(i => i * GoldenFraction % 1);
        return fractions.Select(fraction => CombinationAt(fraction, axes));
    }

    /// <summary>The combination this fraction of the way through the list of all, in which the last axis varies fastest.</summary>
    private static double[] CombinationAt(double fraction, IReadOnlyList<SearchAxis> axes)
    {
        double[] coordinates = new double[axes.Count];
        for (int i = 0; i < axes.Count; i++)
        {
            // Each start of this axis heads an equal share of the list. The place within that share chooses among the later axes.
            double shares = fraction * axes[i].Starts.Length;
            int start = (int)shares;
            coordinates[i] = axes[i].Starts[start];
            fraction = shares - start;
        }

        return coordinates;
    }
}
