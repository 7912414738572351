namespace Spartan.Service.Queue;

/// <summary>
/// The memory budget that all workers share. Each request may use the whole of it, so what a request computes never depends on
/// the load; it only waits until the others have given enough back.
/// </summary>
internal sealed class SharedMemory(long limit)
{
    private readonly List<Share> _waiting = [];

    public long InUse { get; private set; }

    public MemoryBudget Open(CancellationToken cancellation) => new Share(this, limit, cancellation);

    private void Grow(Share share, long more, CancellationToken cancellation)
    {
        lock (_waiting)
        {
            _waiting.Add(share);
            try
            {
                // One that holds nothing yet lets earlier ones go first, so that a large request is not starved.
                while (InUse + more > limit || (share.Reserved == 0 && _waiting[0] != share))
                {
                    cancellation.ThrowIfCancellationRequested();
                    // If all that is in use is held by requests that wait for more, none can go on until one gives way.
                    if (share.Reserved > 0 && _waiting.Sum(other => other.Reserved) == InUse && _waiting[0] != share && share.HasWaited)
                        throw new BusyException("memory", "Other work holds the memory that this request needs. Try again shortly.");
                    share.HasWaited = !Monitor.Wait(_waiting, 50);
                }

                InUse += more;
            }
            finally
            {
                share.HasWaited = false;
                _waiting.Remove(share);
                Monitor.PulseAll(_waiting);
            }
        }
    }

    private void Shrink(long less)
    {
        lock (_waiting)
        {
            InUse -= less;
            Monitor.PulseAll(_waiting);
        }
    }

    private sealed class Share(SharedMemory shared, long limit, CancellationToken cancellation) : MemoryBudget(limit)
    {
        /// <summary>Whether a whole wait has passed with no change, so that no other waiter is merely about to wake.</summary>
        public bool HasWaited { get; set; }

        internal override void Resize(long bytes)
        {
            if (bytes > Reserved)
                shared.Grow(this, bytes - Reserved, cancellation);
            else
                shared.Shrink(Reserved - bytes);
            base.Resize(bytes);
        }
    }
}
