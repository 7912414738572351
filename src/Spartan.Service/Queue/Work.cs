using Spartan.Numerics;

namespace Spartan.Service.Queue;

/// <summary>What a request computes with. The buffers that it keeps here are freed when its answer has been sent.</summary>
internal sealed class Work(MemoryBudget memory, bool isQueued, CancellationToken cancellation) : IDisposable
{
    private readonly List<Scratch> _kept = [];

    public MemoryBudget Memory => memory;

    /// <summary>Whether this is a worker's own thread, which may block.</summary>
    public bool IsQueued => isQueued;

    /// <summary>Fires when the client leaves or the time limit passes.</summary>
    public CancellationToken Cancellation => cancellation;

    public Scratch Buffer(long length, string purpose)
    {
        memory.Reserve(8.0 * length, purpose);
        return Keep(new Scratch(length));
    }

    public Scratch Keep(Scratch buffer)
    {
        _kept.Add(buffer);
        return buffer;
    }

    public void Dispose()
    {
        _kept.ForEach(buffer => buffer.Dispose());
        memory.ReleaseTo(0);
    }
}
