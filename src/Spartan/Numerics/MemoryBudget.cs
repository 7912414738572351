using System.Buffers;
using Spartan.Numerics;

namespace Spartan;

/// <summary>
/// The memory that one piece of work may use. Large allocations are reserved here before they are made. A budget belongs to one
/// piece of work, and is not for several threads at once.
/// </summary>
/// <param name="limit">The most bytes that the work may hold at once.</param>
public class MemoryBudget(long limit)
{
    /// <summary>The most bytes that the work may hold at once.</summary>
    public long Limit { get; } = limit > 0 ? limit : throw Require.Invalid(nameof(limit), Invariant($"must be above 0, but is {limit}"));

    /// <summary>The bytes that the work holds now.</summary>
    public long Reserved { get; private set; }

    internal long Available => Limit - Reserved;

    /// <summary>Counts an allocation that is about to be made, or throws <see cref="LimitExceededException"/>.</summary>
    /// <param name="bytes">Its size; a double, so that no product of sizes can overflow on its way here.</param>
    /// <param name="purpose">What it is for, as the subject of the error's sentence.</param>
    public void Reserve(double bytes, string purpose)
    {
        if (bytes < 0)
            throw Require.Invalid(nameof(bytes), Invariant($"must be 0 or more, but is {bytes}"));
        if (!(bytes <= Available))
        {
            double needed = Math.Ceiling((bytes + Reserved) / (1 << 20));
            throw new LimitExceededException(
                "memoryBudgetMb",
                Invariant($"{purpose} needs {needed:G6} MB, and memoryBudgetMb is {Limit >> 20}. ")
                    + "Ask for fewer cells or points at once, give neighbors with many data, or raise the budget."
            );
        }

        Resize(Reserved + (long)bytes);
    }

    /// <summary>
    /// Reserves a buffer and takes it, uninitialised, from a pool outside the managed heap. That saves the page faults of a new
    /// array, which are a large part of a small field's time. It must be disposed of, which gives its bytes back.
    /// </summary>
    /// <param name="length">The number of values.</param>
    /// <param name="purpose">What it is for, as the subject of the error's sentence.</param>
    public IMemoryOwner<double> Rent(int length, string purpose)
    {
        Reserve(8.0 * Require.Between(length, 0, int.MaxValue, nameof(length)), purpose);
        return new Rental(this, new Scratch(length));
    }

    internal static MemoryBudget OfMachine() => new(GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 2);

    /// <summary>Gives back everything reserved since <see cref="Reserved"/> was <paramref name="mark"/>.</summary>
    internal void ReleaseTo(long mark) => Resize(mark);

    /// <summary>Sets <see cref="Reserved"/>. A budget that shares its memory with other work overrides this, to wait for it.</summary>
    /// <param name="bytes">The new total, which is within <see cref="Limit"/>.</param>
    protected virtual void Resize(long bytes) => Reserved = bytes;

    private sealed unsafe class Rental(MemoryBudget budget, Scratch buffer) : MemoryManager<double>
    {
        private bool _isDisposed;

        public override Span<double> GetSpan()
        {
            ObjectDisposedException.ThrowIf(_isDisposed, this);
            return buffer.Span;
        }

        public override MemoryHandle Pin(int elementIndex = 0) => new(buffer.Pointer + elementIndex);

        public override void Unpin() { }

        protected override void Dispose(bool disposing)
        {
            if (_isDisposed)
                return;
            _isDisposed = true;
            buffer.Dispose();
            budget.Resize(Math.Max(0, budget.Reserved - 8 * buffer.Length));
        }
    }
}
