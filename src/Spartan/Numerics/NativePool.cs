using System.Numerics;
using System.Runtime.InteropServices;

namespace Spartan.Numerics;

/// <summary>
/// Cache-line-aligned blocks of native memory. Pooling saves the page faults that would otherwise dominate a small field; what the
/// pool cannot keep is freed at once, which keeps peak memory predictable.
/// </summary>
internal static unsafe partial class NativePool
{
    private const int CacheLine = 64,
        Page = 4096,
        HugePage = 2 << 20;

    // Linux's MADV_HUGEPAGE and MADV_DONTNEED.
    private const int UseHugePages = 14,
        DropPages = 4;

    // The pool is searched from end to end, so it is kept short.
    private const int MaxBlocks = 256;

    private static readonly long MaxBytes = Math.Min(256L << 20, GC.GetGCMemoryInfo().TotalAvailableMemoryBytes / 16);

    // The oldest first.
    private static readonly List<(nint Address, long Bytes)> Blocks = [];
    private static long _pooledBytes;

    public static void* Take(long bytes)
    {
        long size = SizeClass(bytes);
        lock (Blocks)
        {
            for (int i = Blocks.Count - 1; i >= 0; i--)
            {
                if (Blocks[i].Bytes == size)
                    return Remove(i);
            }
        }

        if (!HasOwnPages(size))
            return NativeMemory.AlignedAlloc((nuint)size, CacheLine);

        // First touching 4 KB pages costs more than transforming them. This is only advice, so its result does not matter.
        void* block = NativeMemory.AlignedAlloc((nuint)size, HugePage);
        _ = Advise(block, (nuint)size, UseHugePages);
        return block;
    }

    /// <summary>Gives back a block, with the number of bytes that it was taken for.</summary>
    public static void Return(void* block, long bytes)
    {
        long size = SizeClass(bytes);
        // Keeping such a block would push out nearly all the others.
        if (size > MaxBytes * 3 / 4)
        {
            Free(block, size);
            return;
        }

        lock (Blocks)
        {
            Blocks.Add(((nint)block, size));
            _pooledBytes += size;
            while (_pooledBytes > MaxBytes || Blocks.Count > MaxBlocks)
            {
                long oldest = Blocks[0].Bytes;
                Free(Remove(0), oldest);
            }
        }
    }

    private static bool HasOwnPages(long size) => size >= HugePage && OperatingSystem.IsLinux();

    private static void Free(void* block, long size)
    {
        // The C library keeps freed blocks of up to 32 MB in an arena for each thread, which with many workers adds up.
        if (HasOwnPages(size))
            _ = Advise(block, (nuint)size, DropPages);
        NativeMemory.AlignedFree(block);
    }

    // Eight classes to an octave waste at most an eighth.
    private static long SizeClass(long bytes)
    {
        long step = Math.Max(Page, (long)BitOperations.RoundUpToPowerOf2((ulong)bytes) / 16);
        return Math.Max(1, (bytes + step - 1) / step) * step;
    }

    private static void* Remove(int index)
    {
        (nint address, long bytes) = Blocks[index];
        Blocks.RemoveAt(index);
        _pooledBytes -= bytes;
        return (void*)address;
    }

    [LibraryImport("libc", EntryPoint = "madvise")]
    private static partial int Advise(void* address, nuint bytes, int advice);
}
