using System.Runtime.ExceptionServices;

namespace Spartan.Numerics;

/// <summary>
/// Parallel loops on the caller's thread and a set of helper threads. The helpers are not the thread pool's, so a host that
/// serves requests stays responsive under heavy work. A loop inside a loop runs on its own thread.
/// </summary>
internal static class Cores
{
    private static readonly List<Loop> Open = [];
    private static readonly SemaphoreSlim Invitations = StartHelpers();

    [ThreadStatic]
    private static bool _insideLoop;

    public static int Count => Environment.ProcessorCount;

    public static void For(int count, Action<int> body, CancellationToken cancellation)
    {
        if (count <= 1 || _insideLoop || Count == 1)
        {
            for (int i = 0; i < count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                body(i);
            }

            return;
        }

        var loop = new Loop(count, body, cancellation);
        lock (Open)
            Open.Add(loop);
        int wanted = Math.Min(count, Count) - 1 - Invitations.CurrentCount;
        if (wanted > 0)
            Invitations.Release(wanted);
        loop.Work();
        loop.Finish();
    }

    /// <summary>Runs body(start, length) over pieces of a fixed size, so that results do not depend on the number of cores.</summary>
    public static void ForRanges(int count, int size, Action<int, int> body, CancellationToken cancellation) =>
        For((int)(((long)count + size - 1) / size), i => body(i * size, Math.Min(size, count - i * size)), cancellation);

    private static SemaphoreSlim StartHelpers()
    {
        var invitations = new SemaphoreSlim(0);
        for (int i = 1; i < Count; i++)
            new Thread(() => Help(invitations)) { IsBackground = true, Name = "Spartan helper" }.UnsafeStart();
        return invitations;
    }

    private static void Help(SemaphoreSlim invitations)
    {
        while (true)
        {
            invitations.Wait();
            while (JoinOldest()) { }
        }
    }

    private static bool JoinOldest()
    {
        Loop? loop;
        lock (Open)
        {
            loop = Open.FirstOrDefault();
            loop?.Join();
        }

        loop?.Work();
        return loop is not null;
    }

    private sealed class Loop(int count, Action<int> body, CancellationToken cancellation)
    {
        private Action<int>? _body = body;
        private int _next = -1;
        private int _workers = 1;
        private volatile ExceptionDispatchInfo? _failure;
        private int _failedAt = int.MaxValue;

        public void Join() => Interlocked.Increment(ref _workers);

        public void Work()
        {
            _insideLoop = true;
            int i = 0;
            try
            {
                while (_failure is null && (i = Interlocked.Increment(ref _next)) < count)
                {
                    cancellation.ThrowIfCancellationRequested();
                    _body!(i);
                }
            }
            catch (Exception error)
            {
                Fail(i, error);
            }

            _insideLoop = false;
            lock (Open)
                Open.Remove(this);
            lock (this)
            {
                if (Interlocked.Decrement(ref _workers) == 0)
                    Monitor.PulseAll(this);
            }
        }

        public void Finish()
        {
            // The last piece is usually microseconds from done, which is less than a sleep and a wake-up.
            var spinner = default(SpinWait);
            while (Volatile.Read(ref _workers) > 0 && spinner.Count < 100)
                spinner.SpinOnce(sleep1Threshold: -1);
            lock (this)
            {
                while (_workers > 0)
                    Monitor.Wait(this);
            }

            // A helper may be held up before it lets go of the loop, and must not keep alive memory that the caller gives back.
            _body = null;
            _failure?.Throw();
        }

        /// <summary>Every earlier step has begun and will end, so the error that is kept is the one that a single core would meet.</summary>
        private void Fail(int step, Exception error)
        {
            lock (this)
            {
                if (step < _failedAt)
                    (_failedAt, _failure) = (step, ExceptionDispatchInfo.Capture(error));
            }
        }
    }
}
