using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>The rows of a fit by their locations, without their <see cref="Copies"/>. Those that still share one are replicates.</summary>
/// <param name="Samples">The rows without their copies.</param>
/// <param name="Location">For each of those, a number that is the same at one location.</param>
/// <param name="LocationCount">The number of locations.</param>
/// <param name="HasNearRepeats">Whether some rows were taken together that kriging will keep apart.</param>
internal sealed record RepeatedRows(Samples Samples, int[] Location, int LocationCount, bool HasNearRepeats)
{
    // Two links of a chain, and the numbers of the rows that stay and of their locations.
    private const int BytesPerRow = NearRepeats.BytesPerPoint + 4 * sizeof(int);

    public static RepeatedRows Of(
        Samples samples,
        FitOptions options,
        List<string> warnings,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        const string Purpose = "Finding repeated rows";
        memory.Reserve((double)BytesPerRow * samples.Count, Purpose);
        int[] location = NearRepeats.Find(samples.Sites, cancellation);
        int locations = location.Where((leader, row) => leader == row).Count();
        bool hasNearRepeats = location.Where((leader, row) => samples.Sites.SquaredDistance(leader, row) > 0).Any();

        bool[] FindCopies()
        {
            memory.Reserve((double)Copies.BytesPerRow * samples.Count, Purpose);
            double deviation = Math.Sqrt(new FitData(samples, locations, options, memory, cancellation).Variance);
            return new Copies(samples, deviation, cancellation).Find(location);
        }

        long mark = memory.Reserved;
        bool[] isCopy = FindCopies();
        memory.ReleaseTo(mark);
        if (Array.IndexOf(isCopy, true) is not (>= 0 and int first))
            return new RepeatedRows(samples, location, locations, hasNearRepeats);

        int[] kept = [.. Enumerable.Range(0, samples.Count).Where(row => !isCopy[row])],
            keptLocation = Array.ConvertAll(kept, row => location[row]);
        warnings.Add(
            Invariant($"{samples.Count - kept.Length} row(s) repeat an earlier row's location and value, or very nearly; the first has ")
                + Invariant($"the value {samples.Observed[first]:G6}. The fit took them for copies, and counted each once.")
        );
        memory.Reserve(samples.BytesPerRow * kept.Length, Purpose);
        // A twin had a location of its own, which goes with it.
        int keptLocations = RowsByLocation(keptLocation, cancellation).Count();
        return new RepeatedRows(samples.Take(kept, cancellation), keptLocation, keptLocations, hasNearRepeats || keptLocations < locations);
    }

    /// <summary>The rows of one location after another, in rising order. The list is used again for the next.</summary>
    public static IEnumerable<List<int>> RowsByLocation(int[] location, CancellationToken cancellation)
    {
        // Each row points to the next at its location, or to 0 if it is the last.
        int[] first = new int[location.Max() + 1],
            next = new int[location.Length];
        for (int row = location.Length - 1; row >= 0; row--)
            (next[row], first[location[row]]) = (first[location[row]], row);

        List<int> rows = [];
        for (int start = 0; start < location.Length; start++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (first[location[start]] != start)
                continue;
            rows.Clear();
            rows.Add(start);
            while (next[rows[^1]] != 0)
                rows.Add(next[rows[^1]]);
            yield return rows;
        }
    }
}
