namespace Spartan;

/// <summary>The memory that one piece of work may use. Large allocations are reserved here before they are made.</summary>
/// <param name="limit">The most bytes that the work may hold at once.</param>
public class MemoryBudget(long limit)
{
    /// <summary>The most bytes that the work may hold at once.</summary>
    public long Limit { get; } = limit > 0 ? limit : throw Require.Invalid(nameof(limit), Invariant($"must be above 0, but is {limit}"));

    internal long Reserved { get; private set; }

    internal long Available => Limit - Reserved;

    internal static MemoryBudget OfMachine() => new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);

    // Sizes are doubles so that no product of sizes can overflow on its way here.
    internal void Reserve(double bytes, string purpose)
    {
        if (!(bytes <= Available))
        {
            double needed = Math.Ceiling((bytes + Reserved) / (1 << 20));
            throw new LimitExceededException(
                "memoryBudgetMb",
                Invariant($"{purpose} needs {needed:G6} MB, and memoryBudgetMb is {Limit >> 20}.")
            );
        }

        Resize(Reserved + (long)bytes);
    }

    /// <summary>Gives back everything reserved since <see cref="Reserved"/> was <paramref name="mark"/>.</summary>
    internal void ReleaseTo(long mark) => Resize(mark);

    /// <summary>Lets a budget that is shared with other work wait until the bytes are free.</summary>
    internal virtual void Resize(long bytes) => Reserved = bytes;
}
