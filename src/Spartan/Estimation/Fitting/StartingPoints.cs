namespace Spartan.Estimation;

/// <summary>The points that a scan tries: every combination of the axes' starts, or an even sample of them if they are many.</summary>
internal static class StartingPoints
{
    // An empirical cap on a scan's cost, which only sums of several families reach.
    private const int MaxPoints = 256;

    // The multiples of the golden ratio, modulo 1, are evenly spread however many are taken.
    private const double GoldenFraction = 0.6180339887498949;

    /// <summary>The points whose first coordinates are the prefix.</summary>
    public static IEnumerable<double[]> Of(IReadOnlyList<SearchAxis> axes, double[] prefix)
    {
        SearchAxis[] varied = [.. axes.Skip(prefix.Length)];
        double combinations = varied.Aggregate(1.0, (product, axis) => product * axis.Starts.Length);
        IEnumerable<double> fractions =
            combinations <= MaxPoints
                ? Enumerable.Range(0, (int)combinations).Select(i => (i + 0.5) / combinations)
                : Enumerable.Range(1, MaxPoints).Select(i => i * GoldenFraction % 1);
        return fractions.Select(fraction => (double[])[.. prefix, .. CombinationAt(fraction, varied)]);
    }

    /// <summary>The combination this fraction of the way through the list of all, in which the last axis varies fastest.</summary>
    private static double[] CombinationAt(double fraction, SearchAxis[] axes)
    {
        double[] coordinates = new double[axes.Length];
        for (int i = 0; i < axes.Length; i++)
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
