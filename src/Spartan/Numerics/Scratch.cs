using System.Numerics;
using System.Runtime.InteropServices;

namespace Spartan.Numerics;

/// <summary>
/// A pooled, cache-line-aligned, uninitialised buffer of doubles outside the managed heap. Pooling saves the page faults that
/// would otherwise dominate a small field; what the pool cannot keep is freed at once, which keeps peak memory predictable.
/// </summary>
internal sealed unsafe partial class Scratch : IDisposable
{
    private const int HugePage = 2 << 20,
        UseHugePages = 14;

    private static readonly long PoolBytes = Math.Min(256L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16);
    private static readonly List<(nint Address, long Bytes)> Pool = [];
    private static long _pooledBytes;

    private readonly long _bytes;

    public Scratch(long length)
    {
        Length = length;
        _bytes = SizeClass(checked(length * sizeof(double)));
        Pointer = (double*)Take(_bytes);
    }

    public long Length { get; }

    public double* Pointer { get; private set; }

    public Span<double> Span => new(Pointer, checked((int)Length));

    public static Scratch Zeroed(long length)
    {
        var scratch = new Scratch(length);
        NativeMemory.Clear(scratch.Pointer, (nuint)length * sizeof(double));
        return scratch;
    }

    public void Dispose()
    {
        nint address = (nint)Pointer;
        Pointer = null;
        if (address == 0)
            return;
        if (_bytes > PoolBytes * 3 / 4)
        {
            NativeMemory.AlignedFree((void*)address);
            return;
        }

        lock (Pool)
        {
            Pool.Add((address, _bytes));
            for (_pooledBytes += _bytes; _pooledBytes > PoolBytes || Pool.Count > 256; Pool.RemoveAt(0))
            {
                _pooledBytes -= Pool[0].Bytes;
                NativeMemory.AlignedFree((void*)Pool[0].Address);
            }
        }
    }

    // Eight classes to an octave waste at most an eighth.
    private static long SizeClass(long bytes)
    {
        long step = Math.Max(4096, (long)BitOperations.RoundUpToPowerOf2((ulong)bytes) / 16);
        return Math.Max(1, (bytes + step - 1) / step) * step;
    }

    private static nint Take(long bytes)
    {
        lock (Pool)
        {
            for (int i = Pool.Count - 1; i >= 0; i--)
            {
                (nint address, long size) = Pool[i];
                if (size != bytes)
                    continue;
                Pool.RemoveAt(i);
                _pooledBytes -= bytes;
                return address;
            }
        }

        if (bytes < HugePage || !OperatingSystem.IsLinux())
            return (nint)NativeMemory.AlignedAlloc((nuint)bytes, 64);

        // First touching 4 KB pages costs more than transforming them. This is only advice, so its result does not matter.
        void* start = NativeMemory.AlignedAlloc((nuint)bytes, HugePage);
        _ = Advise(start, (nuint)bytes, UseHugePages);
        return (nint)start;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint bytes, int advice);
}
