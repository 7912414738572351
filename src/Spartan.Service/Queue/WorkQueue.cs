using System.Diagnostics;
using Spartan.Service.Hosting;

namespace Spartan.Service.Queue;

/// <summary>
/// The one bounded, first-come queue for heavy work. Workers have their own threads, so that the threads that serve requests are
/// never busy. A request whose client leaves gives up its place at once, which a channel's items could not.
/// </summary>
internal sealed class WorkQueue : IDisposable
{
    private readonly LinkedList<Item> _waiting = [];
    private readonly QueueSettings _settings;
    private readonly QueueMetrics _metrics;
    private readonly SharedMemory _memory;
    private int _running;

    public WorkQueue(Settings settings, QueueMetrics metrics)
    {
        (_settings, _metrics, _memory) = (settings.Queue, metrics, new SharedMemory((long)settings.Queue.MemoryBudgetMb << 20));
        metrics.Observe(() => _waiting.Count, () => _running, () => _memory.InUse);
        for (int i = 0; i < _settings.Workers; i++)
            new Thread(Serve) { IsBackground = true, Name = "Spartan worker" }.UnsafeStart();
    }

    public bool IsClosed { get; private set; }

    /// <summary>The requests that hold a place.</summary>
    public int Admitted
    {
        get
        {
            lock (_waiting)
                return _waiting.Count + _running;
        }
    }

    /// <summary>Runs the action on a worker when its turn comes, or throws <see cref="BusyException"/> at once.</summary>
    public async Task RunAsync(Action<Work> action, CancellationToken clientLeft)
    {
        var item = new Item(action, Stopwatch.GetTimestamp(), clientLeft);
        LinkedListNode<Item> place;
        lock (_waiting)
        {
            if (IsClosed)
                throw new BusyException("stopping", "This instance is shutting down. Try again.");
            if (Admitted >= _settings.Workers + _settings.Capacity)
                throw new BusyException("full", "The work queue is full. Try again shortly.");
            place = _waiting.AddLast(item);
            Monitor.Pulse(_waiting);
        }

        using (clientLeft.Register(() => Withdraw(place)))
            await item.Done.Task;
    }

    /// <summary>Refuses new work. The workers finish what was admitted, and then end.</summary>
    public void Dispose()
    {
        lock (_waiting)
        {
            IsClosed = true;
            Monitor.PulseAll(_waiting);
        }
    }

    private void Withdraw(LinkedListNode<Item> place)
    {
        lock (_waiting)
        {
            if (place.List is null)
                return;
            _waiting.Remove(place);
        }

        place.Value.Done.SetCanceled(place.Value.ClientLeft);
    }

    private void Serve()
    {
        while (Take() is { } item)
        {
            _metrics.Waited(Stopwatch.GetElapsedTime(item.Arrived));
            Exception? failure = Run(item);
            lock (_waiting)
                _running--;
            if (failure is null)
                item.Done.SetResult();
            else
                item.Done.SetException(failure);
        }
    }

    private Item? Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0 && !IsClosed)
                Monitor.Wait(_waiting);
            if (_waiting.First?.Value is not { } item)
                return null;
            _waiting.RemoveFirst();
            _running++;
            return item;
        }
    }

    private Exception? Run(Item item)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(item.ClientLeft);
        stop.CancelAfter(TimeSpan.FromSeconds(_settings.TimeLimitSeconds));
        try
        {
            using var work = new Work(_memory.Open(stop.Token), isQueued: true, stop.Token);
            item.Action(work);
            return null;
        }
        catch (OperationCanceledException) when (stop.IsCancellationRequested && !item.ClientLeft.IsCancellationRequested)
        {
            return new NotComputableException(
                $"The work passed timeLimitSeconds ({_settings.TimeLimitSeconds}). Split it over several requests, or ask for less."
            );
        }
        catch (Exception error)
        {
            return error;
        }
    }

    private sealed record Item(Action<Work> Action, long Arrived, CancellationToken ClientLeft)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
