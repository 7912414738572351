namespace Spartan.Numerics;

/// <summary>A SIMD vector of at most 8 doubles. Bit operations treat each lane as a 64-bit word; comparisons give masks.</summary>
internal unsafe interface ILanes<V> : IArithmetic<V>
    where V : unmanaged, ILanes<V>
{
    static abstract V OfBits(ulong bits);

    static abstract V operator /(V a, V b);

    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    static abstract V operator ^(V a, V b);

    static abstract V operator <<(V a, int bits);

    static abstract V operator >>>(V a, int bits);

    static abstract V AddBits(V a, V b);

    /// <summary>The 64-bit product of the low 32 bits of each lane.</summary>
    static abstract V MultiplyLowWords(V a, V b);

    static abstract V Sqrt(V a);

    static abstract V Floor(V a);

    static abstract V Round(V a);

    static abstract V LessThan(V a, V b);

    static abstract V Select(V mask, V whereSet, V elsewhere);

    static abstract double Sum(V a);

    static abstract bool AnyNaN(V a);

    /// <summary>Transposes a square of Count rows, which start at source + rowOffsets[i], into rows a stride apart.</summary>
    static abstract void Transpose(double* source, long* rowOffsets, double* destination, long stride);
}
