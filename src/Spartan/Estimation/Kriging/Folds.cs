using Spartan.Geometry;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// A division of samples for cross-validation. Rows are first gathered into groups that are left out together, and the groups are
/// then dealt to the folds in a fixed random order.
/// </summary>
public sealed class Folds
{
    // Each row's group, and the table that numbers the groups.
    private const int BytesPerRow = sizeof(int) + 56;

    private Folds(int[] groups, int groupCount) => (OfRow, Count) = (groups, groupCount);

    /// <summary>The number of folds.</summary>
    public int Count { get; }

    internal int[] OfRow { get; }

    /// <summary>
    /// A fold for each location. Sites within a millionth of the data's extent share one, so no row is predicted from its copy.
    /// </summary>
    /// <param name="sites">The samples' sites.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Folds ByLocation(PointSet sites, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        (memory ?? MemoryBudget.OfMachine()).Reserve((double)NearRepeats.BytesPerPoint * sites.Count, "The folds");
        int[] locations = NearRepeats.Find(sites, cancellation);
        return Number(sites.Count, row => locations[row], memory, cancellation);
    }

    /// <summary>A fold for each group, such as a drill hole.</summary>
    /// <param name="groups">A number for each sample, which is the same within a group.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Folds ByGroup(IReadOnlyList<int> groups, MemoryBudget? memory = null, CancellationToken cancellation = default) =>
        Number(groups.Count, row => groups[row], memory, cancellation);

    /// <summary>A fold for each square or cube that holds a site, counted from the least coordinates.</summary>
    /// <param name="sites">The samples' sites, in up to 3 dimensions.</param>
    /// <param name="blockSize">The side of a block.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Folds ByBlock(PointSet sites, double blockSize, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        Locations.CheckLength(blockSize, nameof(blockSize));
        double[] corner =
        [
            .. Enumerable.Range(0, Require.Between(sites.Dimension, 1, 3, "dimension")).Select(axis => sites.Bounds(axis).Minimum),
        ];
        double Block(int row, int axis) => axis < corner.Length ? Math.Floor((sites.Axis(axis)[row] - corner[axis]) / blockSize) : 0;
        return Number(sites.Count, row => (Block(row, 0), Block(row, 1), Block(row, 2)), memory, cancellation);
    }

    /// <summary>Joins these folds into fewer, of about as many groups each.</summary>
    /// <param name="folds">How many; from 2 to <see cref="Count"/>.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Folds DealInto(int folds, CancellationToken cancellation = default)
    {
        if (folds < 2 || folds > Count)
        {
            throw Require.Invalid(
                nameof(folds),
                Invariant($"must be from 2 to the number of locations, groups or blocks ({Count}), but is {folds}")
            );
        }

        int[] turn = RandomOrder.Of(Count, cancellation);
        return new Folds(Array.ConvertAll(OfRow, group => turn[group] % folds), folds);
    }

    private static Folds Number<T>(int rows, Func<int, T> keyOf, MemoryBudget? memory, CancellationToken cancellation)
        where T : notnull
    {
        (memory ?? MemoryBudget.OfMachine()).Reserve((double)BytesPerRow * rows, "The folds");
        Dictionary<T, int> numbers = new(rows);
        int[] groups = new int[rows];
        for (int row = 0; row < rows; row++)
        {
            cancellation.ThrowIfCancellationRequested();
            T key = keyOf(row);
            groups[row] = numbers.TryAdd(key, numbers.Count) ? numbers.Count - 1 : numbers[key];
        }

        return new Folds(groups, numbers.Count);
    }
}
