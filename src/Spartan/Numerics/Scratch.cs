namespace Spartan.Numerics;

/// <summary>A pooled, cache-line-aligned, uninitialised buffer of doubles outside the managed heap. It must be disposed of.</summary>
/// <remarks>
/// Nothing checks the bounds of a pointer, so the tests set the switch <c>Spartan.CheckScratch</c>. A buffer then lies between guard
/// words, and disposing of one whose guards have changed ends the process. Guards, fresh buffers and freed buffers all hold NaN,
/// which spreads to any result that reads them. Without the switch, the JIT removes all of this.
/// </remarks>
internal sealed unsafe class Scratch : IDisposable
{
    /// <summary>Whether the test mode is on.</summary>
    public static readonly bool IsChecked = AppContext.TryGetSwitch("Spartan.CheckScratch", out bool isOn) && isOn;

    // Two NaNs that no arithmetic makes. They differ so that copying unwritten values over a guard shows too.
    private const ulong Poison = 0x7FF8_DEAD_DEAD_DEAD,
        Guard = 0x7FF8_CAFE_CAFE_CAFE;

    // Two cache lines: that keeps the alignment, and is the widest element that a kernel stores at once.
    private static readonly int GuardLength = IsChecked ? 16 : 0;

    private static readonly Lock PeakLock = new();
    private static long _liveBytes,
        _peakBytes;

    public Scratch(long length)
    {
        Length = length;
        Pointer = (double*)NativePool.Take(BlockBytes) + GuardLength;
        long live = Interlocked.Add(ref _liveBytes, length * sizeof(double));
        if (!IsChecked)
            return;

        GuardBefore.Fill(Guard);
        GuardAfter.Fill(Guard);
        FillWithPoison();
        lock (PeakLock)
            _peakBytes = Math.Max(_peakBytes, live);
    }

    /// <summary>The bytes that have been asked for and not yet disposed of, in the whole process.</summary>
    public static long LiveBytes => Interlocked.Read(ref _liveBytes);

    public long Length { get; }

    public double* Pointer { get; private set; }

    public Span<double> Span => new(Pointer, checked((int)Length));

    /// <summary>False if the test mode has seen a write just before the start or just after the end.</summary>
    public bool GuardsAreIntact => !GuardBefore.ContainsAnyExcept(Guard) && !GuardAfter.ContainsAnyExcept(Guard);

    private long BlockBytes => checked((Length + 2 * GuardLength) * sizeof(double));

    private Span<ulong> GuardBefore => new(Pointer - GuardLength, GuardLength);

    private Span<ulong> GuardAfter => new(Pointer + Length, GuardLength);

    public static Scratch Zeroed(long length)
    {
        var scratch = new Scratch(length);
        Bulk.Clear(scratch.Pointer, length, CancellationToken.None);
        return scratch;
    }

    /// <summary>In the test mode, the highest that <see cref="LiveBytes"/> has been since this was last called.</summary>
    public static long TakePeakBytes()
    {
        lock (PeakLock)
            return Interlocked.Exchange(ref _peakBytes, LiveBytes);
    }

    public void Dispose()
    {
        if (Pointer is null)
            return;
        if (IsChecked)
        {
            // An exception could be caught, or turned into the very refusal that a test expects.
            if (!GuardsAreIntact)
                Environment.FailFast(Invariant($"Something wrote outside a scratch buffer of {Length} values."));
            FillWithPoison();
        }

        double* block = Pointer - GuardLength;
        Pointer = null;
        Interlocked.Add(ref _liveBytes, -Length * sizeof(double));
        NativePool.Return(block, BlockBytes);
    }

    private void FillWithPoison()
    {
        for (long start = 0; start < Length; start += int.MaxValue)
            new Span<ulong>(Pointer + start, (int)Math.Min(int.MaxValue, Length - start)).Fill(Poison);
    }
}
