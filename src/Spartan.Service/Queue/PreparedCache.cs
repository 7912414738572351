using System.Runtime.ExceptionServices;

namespace Spartan.Service.Queue;

/// <summary>
/// Keeps what was prepared from datasets, such as a solved kriging system, in whatever memory the running requests leave free. It only
/// saves time: a value is prepared within a budget of its own, and a request that finds it here reserves as much as preparing it did.
/// </summary>
/// <param name="maxBytes">The most that entries hold while no request uses them.</param>
internal sealed class PreparedCache(long maxBytes)
{
    // What an entry holds without reserving it, such as its model's table.
    private const long UnreservedBytes = 1 << 20;

    // After dropping this much, a collection is forced. Native memory is about to take its room, and the collector does not see that.
    private const long CollectedBytes = 64 << 20;

    private readonly Dictionary<string, Entry> _entries = [];
    private long _clock;

    public long Preparations { get; private set; }

    public long IdleBytes
    {
        get
        {
            lock (_entries)
                return _entries.Values.Where(entry => entry.Users == 0).Sum(entry => entry.Bytes + UnreservedBytes);
        }
    }

    /// <summary>The value, if it is ready. It is for judging a cost by, and may be gone when the work runs.</summary>
    public T? Peek<T>(string key)
        where T : class
    {
        lock (_entries)
            return _entries.GetValueOrDefault(key)?.Value as T;
    }

    /// <summary>
    /// The value, which only the first of many requests prepares. If that one is stopped, the next takes over. The value must be safe for
    /// several threads, and must not use what its work rents.
    /// </summary>
    public T Get<T>(string key, Work work, Func<Work, T> prepare)
        where T : class
    {
        while (true)
        {
            Entry entry = Use(key, work, out bool isNew);
            if (isNew)
                return Prepare(key, entry, work, prepare);
            work.Share.WaitFor(entry.Settled.Task);
            entry.Refusal?.Throw();
            if (entry.Value is T value)
            {
                work.Memory.Reserve(entry.Bytes, "The prepared dataset");
                return value;
            }
        }
    }

    /// <summary>Drops the entries that were used longest ago, until those that no request uses hold at most so much.</summary>
    public void Trim(long bytes)
    {
        long dropped = 0;
        lock (_entries)
        {
            for (long excess = IdleBytes - Math.Min(bytes, maxBytes); dropped < excess; )
            {
                (string key, Entry oldest) = _entries.Where(pair => pair.Value.Users == 0).MinBy(pair => pair.Value.LastUse);
                _entries.Remove(key);
                dropped += oldest.Bytes + UnreservedBytes;
            }
        }

        if (dropped >= CollectedBytes)
            GC.Collect();
    }

    /// <summary>Finds or adds an entry. It is in use, and counted in the request's memory, until the request gives that back.</summary>
    private Entry Use(string key, Work work, out bool isNew)
    {
        lock (_entries)
        {
            isNew = _entries.TryAdd(key, new Entry());
            Preparations += isNew ? 1 : 0;
            Entry entry = _entries[key];
            (entry.Users, entry.LastUse) = (entry.Users + 1, ++_clock);
            work.Share.Released += () =>
            {
                lock (_entries)
                    entry.Users--;
            };
            return entry;
        }
    }

    private T Prepare<T>(string key, Entry entry, Work work, Func<Work, T> prepare)
        where T : class
    {
        try
        {
            long before = work.Memory.Reserved;
            using Work part = work.Part();
            T value = prepare(part);
            (entry.Bytes, entry.Value) = (work.Memory.Reserved - before, value);
            return value;
        }
        catch (NotComputableException refusal)
        {
            // It may have taken long to find, and would be the same for each of a map's tiles.
            entry.Refusal = ExceptionDispatchInfo.Capture(refusal);
            throw;
        }
        catch
        {
            lock (_entries)
                _entries.Remove(key);
            throw;
        }
        finally
        {
            entry.Settled.SetResult();
        }
    }

    private sealed class Entry
    {
        public TaskCompletionSource Settled { get; } = new();

        public object? Value { get; set; }

        public ExceptionDispatchInfo? Refusal { get; set; }

        public long Bytes { get; set; }

        public int Users { get; set; }

        public long LastUse { get; set; }
    }
}
