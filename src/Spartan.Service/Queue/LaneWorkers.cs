namespace Spartan.Service.Queue;

/// <summary>
/// The threads of one lane, and the first-come line that waits for them. They are not the thread pool's, so the threads that serve
/// connections are never busy. A request whose client leaves gives up its place at once, which a channel's items could not.
/// </summary>
/// <param name="workers">The tasks that may run at once.</param>
/// <param name="capacity">The further tasks that may wait.</param>
/// <param name="turnLength">
/// In a lane for quick work, how long a task keeps others waiting. One that runs longer, because its cost was misjudged or its
/// client is slow, goes on, but the next then starts beside it on a spare thread.
/// </param>
internal sealed class LaneWorkers(int workers, int capacity, TimeSpan? turnLength) : IDisposable
{
    // More tasks than this would starve each other of the cores, so one must then be evicted before the next starts. Those that
    // wait for their clients use no core, and do not count.
    private const int ComputingPerWorker = 4;

    private readonly LinkedList<Ticket> _waiting = [];

    // The oldest first.
    private readonly List<Turn> _running = [];
    private int _threads;
    private bool _isDisposed;

    public (int Running, int Waiting) Load
    {
        get
        {
            lock (_waiting)
                return (_running.Count, _waiting.Count);
        }
    }

    /// <summary>Runs the task when its turn comes, or throws <see cref="BusyException"/> at once.</summary>
    public async Task RunAsync(Action<Turn> task, CancellationToken clientLeft)
    {
        LinkedListNode<Ticket> ticket;
        lock (_waiting)
        {
            if (_isDisposed)
                throw BusyException.Stopping();
            if (_running.Count + _waiting.Count >= workers + capacity)
                throw BusyException.Full();
            ticket = _waiting.AddLast(new Ticket(task));
            WakeSpareThread();
        }

        using (clientLeft.Register(() => Withdraw(ticket, clientLeft)))
            await ticket.Value.Done.Task;
    }

    /// <summary>Refuses new tasks. The threads finish those that were admitted, and then end.</summary>
    public void Dispose()
    {
        lock (_waiting)
        {
            _isDisposed = true;
            Monitor.PulseAll(_waiting);
        }
    }

    private void Withdraw(LinkedListNode<Ticket> ticket, CancellationToken clientLeft)
    {
        lock (_waiting)
        {
            if (ticket.List is null)
                return;
            _waiting.Remove(ticket);
        }

        ticket.Value.Done.SetCanceled(clientLeft);
    }

    private void Serve()
    {
        while (Take() is var (ticket, turn))
        {
            Exception? failure = null;
            try
            {
                ticket.Task(turn);
            }
            catch (Exception error)
            {
                failure = error;
            }

            lock (_waiting)
                _running.Remove(turn);
            turn.Dispose();
            if (failure is null)
                ticket.Done.SetResult();
            else
                ticket.Done.SetException(failure);
        }
    }

    private (Ticket Ticket, Turn Turn)? Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0 || !TryMakeRoom())
            {
                if (_waiting.Count == 0 && _isDisposed)
                    return null;
                // Nothing signals the end of a turn, so a spare thread looks again a few times in each.
                Monitor.Wait(_waiting, _waiting.Count > 0 && turnLength is { } length ? length / 4 : Timeout.InfiniteTimeSpan);
            }

            Ticket ticket = _waiting.First!.Value;
            _waiting.RemoveFirst();
            _running.Add(new Turn());
            // This thread may have been the one that watched the turns for the rest of the line.
            if (_waiting.Count > 0)
                WakeSpareThread();
            return (ticket, _running[^1]);
        }
    }

    /// <summary>Whether another task may start now. An evicted task takes a moment to stop, so its room is for a later call.</summary>
    private bool TryMakeRoom()
    {
        if (_running.Count(turn => turnLength is null || turn.Age < turnLength) >= workers)
            return false;
        if (_running.Count(turn => !turn.IsWaitingForClient) < ComputingPerWorker * workers)
            return true;
        if (!_running.Any(turn => turn.Eviction.IsCancellationRequested))
            _ = _running.Find(turn => turn.TryEvict());
        return false;
    }

    private void WakeSpareThread()
    {
        if (_threads == _running.Count && (turnLength is not null || _threads < workers))
        {
            new Thread(Serve) { IsBackground = true, Name = "Spartan worker" }.UnsafeStart();
            _threads++;
        }

        Monitor.Pulse(_waiting);
    }

    /// <summary>A task in the line, and the way to tell its request that it is done.</summary>
    private sealed record Ticket(Action<Turn> Task)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
