using System.Diagnostics;

namespace Spartan.Service.Queue;

/// <summary>
/// The threads of one lane, and the first-come line that waits for them. They are not the thread pool's, so the threads that serve
/// connections are never busy. A request whose client leaves gives up its place at once, which a channel's items could not.
/// </summary>
/// <param name="workers">The tasks that may run at once.</param>
/// <param name="capacity">The further tasks that may wait.</param>
/// <param name="turn">
/// In a lane for quick work, how long a task keeps others waiting. One that runs longer, because its cost was misjudged or its
/// client is slow, goes on, but the next then starts beside it on a spare thread.
/// </param>
internal sealed class LaneWorkers(int workers, int capacity, TimeSpan? turn) : IDisposable
{
    // With the spare threads used up the line waits after all, so that overlong tasks cannot pile up without bound.
    private const int ThreadsPerWorker = 4;

    private readonly LinkedList<Place> _waiting = [];
    private readonly List<long> _startTimes = [];
    private readonly int _maxThreads = turn is null ? workers : ThreadsPerWorker * workers;
    private int _threads;
    private bool _isDisposed;

    public (int Running, int Waiting) Load
    {
        get
        {
            lock (_waiting)
                return (_startTimes.Count, _waiting.Count);
        }
    }

    private int WithinTheirTurn => turn is null ? _startTimes.Count : _startTimes.Count(start => Stopwatch.GetElapsedTime(start) < turn);

    /// <summary>Runs the task when its turn comes, or throws <see cref="BusyException"/> at once.</summary>
    public async Task RunAsync(Action task, CancellationToken clientLeft)
    {
        LinkedListNode<Place> place;
        lock (_waiting)
        {
            if (_isDisposed)
                throw BusyException.Stopping();
            if (_startTimes.Count + _waiting.Count >= workers + capacity)
                throw BusyException.Full();
            place = _waiting.AddLast(new Place(task));
            if (_threads < Math.Min(_maxThreads, _startTimes.Count + _waiting.Count))
            {
                new Thread(Serve) { IsBackground = true, Name = "Spartan worker" }.UnsafeStart();
                _threads++;
            }

            Monitor.Pulse(_waiting);
        }

        using (clientLeft.Register(() => Withdraw(place, clientLeft)))
            await place.Value.Done.Task;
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

    private void Withdraw(LinkedListNode<Place> place, CancellationToken clientLeft)
    {
        lock (_waiting)
        {
            if (place.List is null)
                return;
            _waiting.Remove(place);
        }

        place.Value.Done.SetCanceled(clientLeft);
    }

    private void Serve()
    {
        while (Take() is var (place, startTime))
        {
            Exception? failure = null;
            try
            {
                place.Task();
            }
            catch (Exception error)
            {
                failure = error;
            }

            lock (_waiting)
                _startTimes.Remove(startTime);
            if (failure is null)
                place.Done.SetResult();
            else
                place.Done.SetException(failure);
        }
    }

    private (Place Place, long StartTime)? Take()
    {
        lock (_waiting)
        {
            while (_waiting.Count == 0 || WithinTheirTurn >= workers)
            {
                if (_waiting.Count == 0 && _isDisposed)
                    return null;
                // Nothing signals the end of a turn, so a spare thread looks again a few times in each.
                Monitor.Wait(_waiting, _waiting.Count > 0 && turn is not null ? turn.Value / 4 : Timeout.InfiniteTimeSpan);
            }

            Place place = _waiting.First!.Value;
            _waiting.RemoveFirst();
            _startTimes.Add(Stopwatch.GetTimestamp());
            // This thread may have been the one that watched the turns for the rest of the line.
            if (_waiting.Count > 0)
                Monitor.Pulse(_waiting);
            return (place, _startTimes[^1]);
        }
    }

    private sealed record Place(Action Task)
    {
        public TaskCompletionSource Done { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
