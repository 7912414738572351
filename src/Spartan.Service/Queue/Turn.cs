using System.Diagnostics;

namespace Spartan.Service.Queue;

/// <summary>A task's time on a worker. The task says here what it is doing, so that a crowded lane knows how to make room.</summary>
internal sealed class Turn : IDisposable
{
    private readonly long _start = Stopwatch.GetTimestamp();
    private readonly CancellationTokenSource _eviction = new();
    private readonly Lock _lock = new();
    private TimeSpan _evictableFrom = TimeSpan.MaxValue;
    private volatile bool _isWaitingForClient;

    public TimeSpan Age => Stopwatch.GetElapsedTime(_start);

    public bool IsWaitingForClient => _isWaitingForClient;

    /// <summary>Fires when the lane wants the task's place.</summary>
    public CancellationToken Eviction => _eviction.Token;

    /// <summary>Blocks until the client has sent or taken some bytes.</summary>
    public T WaitForClient<T>(ValueTask<T> transfer)
    {
        _isWaitingForClient = !transfer.IsCompleted;
        try
        {
            return transfer.AsTask().GetAwaiter().GetResult();
        }
        finally
        {
            _isWaitingForClient = false;
        }
    }

    /// <summary>Runs what could be started again elsewhere. Once the patience has run out it may be evicted, and then gives null.</summary>
    public T? RunEvictable<T>(Func<T> compute, TimeSpan patience)
        where T : class
    {
        lock (_lock)
            _evictableFrom = Age + patience;
        try
        {
            T result = compute();
            lock (_lock)
                _evictableFrom = TimeSpan.MaxValue;
            return Eviction.IsCancellationRequested ? null : result;
        }
        catch (OperationCanceledException) when (Eviction.IsCancellationRequested)
        {
            return null;
        }
    }

    public bool TryEvict()
    {
        lock (_lock)
        {
            if (Age < _evictableFrom)
                return false;
            _eviction.Cancel();
            return true;
        }
    }

    public void Dispose() => _eviction.Dispose();
}
