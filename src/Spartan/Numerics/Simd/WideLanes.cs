using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Spartan.Numerics;

/// <summary>Eight doubles in an AVX-512 register.</summary>
internal readonly unsafe struct WideLanes(Vector512<double> value) : ILanes<WideLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector512<double> _value = value;

    public static bool IsSupported => Vector512.IsHardwareAccelerated && Avx512F.IsSupported;

    public static int Count => 8;

    private Vector512<ulong> Bits => _value.AsUInt64();

    [MethodImpl(Inline)]
    public static WideLanes Of(double value) => new(Vector512.Create(value));

    [MethodImpl(Inline)]
    public static WideLanes OfBits(ulong bits) => FromBits(Vector512.Create(bits));

    [MethodImpl(Inline)]
    public static WideLanes Load(double* source) => new(Vector512.Load(source));

    [MethodImpl(Inline)]
    public void Store(double* destination) => _value.Store(destination);

    [MethodImpl(Inline)]
    public static WideLanes operator +(WideLanes a, WideLanes b) => new(a._value + b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator -(WideLanes a, WideLanes b) => new(a._value - b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator *(WideLanes a, WideLanes b) => new(a._value * b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator /(WideLanes a, WideLanes b) => new(a._value / b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator &(WideLanes a, WideLanes b) => new(a._value & b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator |(WideLanes a, WideLanes b) => new(a._value | b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator ^(WideLanes a, WideLanes b) => new(a._value ^ b._value);

    [MethodImpl(Inline)]
    public static WideLanes operator <<(WideLanes a, int bits) => FromBits(a.Bits << bits);

    [MethodImpl(Inline)]
    public static WideLanes operator >>>(WideLanes a, int bits) => FromBits(a.Bits >>> bits);

    [MethodImpl(Inline)]
    public static WideLanes AddBits(WideLanes a, WideLanes b) => FromBits(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyAdd(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.FusedMultiplyAdd(a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static WideLanes MultiplySubtract(WideLanes a, WideLanes b, WideLanes c) =>
        new(Vector512.FusedMultiplyAdd(-a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static WideLanes Sqrt(WideLanes a) => new(Vector512.Sqrt(a._value));

    [MethodImpl(Inline)]
    public static WideLanes Floor(WideLanes a) => new(Vector512.Floor(a._value));

    [MethodImpl(Inline)]
    public static WideLanes Round(WideLanes a) => new(Vector512.Round(a._value));

    [MethodImpl(Inline)]
    public static WideLanes LessThan(WideLanes a, WideLanes b) => new(Vector512.LessThan<double>(a._value, b._value));

    [MethodImpl(Inline)]
    public static WideLanes Select(WideLanes mask, WideLanes whereSet, WideLanes elsewhere) =>
        new(Vector512.ConditionalSelect(mask._value, whereSet._value, elsewhere._value));

    [MethodImpl(Inline)]
    public static double Sum(WideLanes a) => Vector512.Sum(a._value);

    [MethodImpl(Inline)]
    public static bool AnyNaN(WideLanes a) => !Vector512.EqualsAll(a._value, a._value);

    [MethodImpl(Inline)]
    public static WideLanes MultiplyLowWords(WideLanes a, WideLanes b) => FromBits(Avx512F.Multiply(a.Bits.AsUInt32(), b.Bits.AsUInt32()));

    [MethodImpl(Inline)]
    public static void Transpose(double* source, long* rowOffsets, double* destination, long stride)
    {
        Interleave(source + rowOffsets[0], source + rowOffsets[1], out var even01, out var odd01);
        Interleave(source + rowOffsets[2], source + rowOffsets[3], out var even23, out var odd23);
        Interleave(source + rowOffsets[4], source + rowOffsets[5], out var even45, out var odd45);
        Interleave(source + rowOffsets[6], source + rowOffsets[7], out var even67, out var odd67);
        TransposePairs(even01, even23, even45, even67, destination, 2 * stride);
        TransposePairs(odd01, odd23, odd45, odd67, destination + stride, 2 * stride);
    }

    [MethodImpl(Inline)]
    private static void Interleave(double* first, double* second, out Vector512<double> even, out Vector512<double> odd)
    {
        Vector512<double> a = Vector512.Load(first),
            b = Vector512.Load(second);
        even = Avx512F.UnpackLow(a, b);
        odd = Avx512F.UnpackHigh(a, b);
    }

    [MethodImpl(Inline)]
    private static void TransposePairs(
        Vector512<double> a,
        Vector512<double> b,
        Vector512<double> c,
        Vector512<double> d,
        double* destination,
        long stride
    )
    {
        const byte Even = 0b10_00_10_00,
            Odd = 0b11_01_11_01;
        Vector512<double> evenAb = Avx512F.Shuffle4x128(a, b, Even),
            oddAb = Avx512F.Shuffle4x128(a, b, Odd);
        Vector512<double> evenCd = Avx512F.Shuffle4x128(c, d, Even),
            oddCd = Avx512F.Shuffle4x128(c, d, Odd);
        Avx512F.Shuffle4x128(evenAb, evenCd, Even).Store(destination);
        Avx512F.Shuffle4x128(oddAb, oddCd, Even).Store(destination + stride);
        Avx512F.Shuffle4x128(evenAb, evenCd, Odd).Store(destination + 2 * stride);
        Avx512F.Shuffle4x128(oddAb, oddCd, Odd).Store(destination + 3 * stride);
    }

    [MethodImpl(Inline)]
    private static WideLanes FromBits(Vector512<ulong> bits) => new(bits.AsDouble());
}
