using System.Diagnostics;

namespace Spartan.Service.Queue;

/// <summary>
/// The memory budget that all workers share. Each request may use the whole of it, so what a request computes never depends on
/// the load; it only waits until the others have given enough back.
/// </summary>
internal sealed class SharedMemory(long limit)
{
    // How often a waiter looks at its cancellation, and how long nothing must change before it believes in a deadlock.
    private static readonly TimeSpan Patience = TimeSpan.FromMilliseconds(50);

    private readonly List<Share> _waiting = [];

    // What is held by requests that wait for another's work, and not for memory.
    private long _parked;

    /// <summary>Tells how many bytes are free, when a request has taken more or has finished.</summary>
    public event Action<long>? Changed;

    public long Limit => limit;

    public long InUse { get; private set; }

    /// <summary>Whether all that is in use is held by requests that wait, so that none of it will come back by itself.</summary>
    private bool IsStuck => _waiting.Sum(share => share.Reserved) + _parked == InUse;

    /// <summary>Opens an account for one request.</summary>
    /// <param name="keepsItsTurn">
    /// Whether it lets earlier waiters go first while it holds nothing, so that a large request is not starved. Short work does not.
    /// </param>
    /// <param name="cancellation">Ends any wait.</param>
    public Share Open(bool keepsItsTurn, CancellationToken cancellation) => new(this, keepsItsTurn, cancellation);

    private void Grow(Share share, long more, bool keepsItsTurn, CancellationToken cancellation)
    {
        lock (_waiting)
        {
            _waiting.Add(share);
            try
            {
                bool nothingChanged = false;
                while (InUse + more > limit || (keepsItsTurn && share.Reserved == 0 && _waiting[0] != share))
                {
                    cancellation.ThrowIfCancellationRequested();
                    if (nothingChanged && MustGiveWay(share))
                        throw BusyException.Memory();
                    long start = Stopwatch.GetTimestamp();
                    nothingChanged = !Monitor.Wait(_waiting, Patience);
                    share.TimeWaited += Stopwatch.GetElapsedTime(start);
                }

                InUse += more;
            }
            finally
            {
                _waiting.Remove(share);
                Monitor.PulseAll(_waiting);
            }
        }

        Changed?.Invoke(limit - InUse);
    }

    /// <summary>Waits for another request's work. That may itself be waiting for this share's memory, and the share then gives way.</summary>
    private void Park(Share share, Task otherWork, CancellationToken cancellation)
    {
        lock (_waiting)
            _parked += share.Reserved;
        try
        {
            while (!otherWork.Wait(Patience, cancellation))
            {
                lock (_waiting)
                {
                    if (share.Reserved > 0 && _waiting.Count > 0 && IsStuck)
                        throw BusyException.Memory();
                }
            }
        }
        finally
        {
            lock (_waiting)
                _parked -= share.Reserved;
        }
    }

    /// <summary>In a deadlock the earliest waiter keeps what it has, and a later one that holds memory is refused.</summary>
    private bool MustGiveWay(Share share) => share.Reserved > 0 && _waiting[0] != share && IsStuck;

    private void Shrink(long less)
    {
        lock (_waiting)
        {
            InUse -= less;
            Monitor.PulseAll(_waiting);
        }
    }

    /// <summary>One request's part. Disposing of it gives all of that back.</summary>
    public sealed class Share(SharedMemory shared, bool keepsItsTurn, CancellationToken cancellation)
        : MemoryBudget(shared.Limit),
            IDisposable
    {
        public event Action? Released;

        public TimeSpan TimeWaited { get; set; }

        /// <summary>Reserving more than this shows that the request belongs in a slower lane.</summary>
        public long Ceiling { get; set; } = long.MaxValue;

        public void WaitFor(Task otherWork) => shared.Park(this, otherWork, cancellation);

        public void Dispose()
        {
            Resize(0);
            Released?.Invoke();
            Released = null;
            shared.Changed?.Invoke(shared.Limit - shared.InUse);
        }

        protected override void Resize(long bytes)
        {
            if (bytes > Math.Max(Reserved, Ceiling))
                throw new OutgrewLaneException();
            if (bytes > Reserved)
                shared.Grow(this, bytes - Reserved, keepsItsTurn, cancellation);
            else
                shared.Shrink(Reserved - bytes);
            base.Resize(bytes);
        }
    }
}
