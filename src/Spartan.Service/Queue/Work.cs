using System.Runtime.CompilerServices;

namespace Spartan.Service.Queue;

/// <summary>
/// The guards that a request computes within. Only a worker has one, and all that reads or allocates in proportion to the input
/// asks for it, so none of that can run anywhere else. What it holds is freed when the request is done.
/// </summary>
internal sealed class Work(MemoryBudget memory, Turn turn, CancellationToken cancellation) : IDisposable
{
    private readonly Stack<IDisposable> _held = [];

    public MemoryBudget Memory => memory;

    public Turn Turn => turn;

    /// <summary>Fires when the client leaves, the time limit passes, or the lane evicts the request.</summary>
    public CancellationToken Cancellation => cancellation;

    /// <summary>A reserved, uninitialised buffer.</summary>
    public Memory<double> Rent(int length, string purpose) => Hold(memory.Rent(length, purpose)).Memory;

    /// <summary>A reserved array, for what the library takes as one.</summary>
    public T[] Allocate<T>(int length, string purpose)
        where T : unmanaged
    {
        memory.Reserve((double)length * Unsafe.SizeOf<T>(), purpose);
        return new T[length];
    }

    /// <summary>Runs a step that may be evicted, or prove to need more than so many bytes. It then gives null.</summary>
    public T? TryWithin<T>(long bytes, TimeSpan patience, Func<T> step)
        where T : class
    {
        var share = (SharedMemory.Share)memory;
        share.Ceiling = bytes;
        try
        {
            return turn.RunEvictable(step, patience);
        }
        catch (OutgrewLaneException)
        {
            return null;
        }
        finally
        {
            share.Ceiling = long.MaxValue;
        }
    }

    public T Hold<T>(T resource)
        where T : IDisposable
    {
        _held.Push(resource);
        return resource;
    }

    public void Dispose()
    {
        while (_held.TryPop(out IDisposable? resource))
            resource.Dispose();
    }
}
