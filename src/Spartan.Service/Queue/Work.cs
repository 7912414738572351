using Spartan.Numerics;

namespace Spartan.Service.Queue;

/// <summary>What a request computes with. What it takes here is freed when its answer has been sent.</summary>
internal sealed class Work(MemoryBudget memory, bool isQueued, CancellationToken cancellation) : IDisposable
{
    private readonly List<Action> _cleanUps = [];

    public MemoryBudget Memory => memory;

    /// <summary>Whether this is a worker's own thread, which may block.</summary>
    public bool IsQueued => isQueued;

    /// <summary>Fires when the client leaves or the time limit passes.</summary>
    public CancellationToken Cancellation => cancellation;

    public Scratch Buffer(long length, string purpose)
    {
        memory.Reserve(8.0 * length, purpose);
        var buffer = new Scratch(length);
        Finally(buffer.Dispose);
        return buffer;
    }

    public void Finally(Action cleanUp) => _cleanUps.Add(cleanUp);

    public void Dispose()
    {
        _cleanUps.ForEach(cleanUp => cleanUp());
        memory.ReleaseTo(0);
    }
}
