using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Spartan.Numerics;

/// <summary>The runtime's own vector: four doubles with AVX2, two on Arm.</summary>
internal readonly unsafe struct PortableLanes(Vector<double> value) : ILanes<PortableLanes>
{
    private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
    private readonly Vector<double> _value = value;

    public static bool IsSupported => Vector.IsHardwareAccelerated;

    public static int Count => Vector<double>.Count;

    private static bool IsAvx2 => Avx2.IsSupported && Vector<double>.Count == 4;

    private Vector<ulong> Bits => Vector.AsVectorUInt64(_value);

    [MethodImpl(Inline)]
    public static PortableLanes Of(double value) => new(Vector.Create(value));

    [MethodImpl(Inline)]
    public static PortableLanes OfBits(ulong bits) => FromBits(Vector.Create(bits));

    [MethodImpl(Inline)]
    public static PortableLanes Load(double* source) => new(Vector.Load(source));

    [MethodImpl(Inline)]
    public void Store(double* destination) => _value.Store(destination);

    [MethodImpl(Inline)]
    public static PortableLanes operator +(PortableLanes a, PortableLanes b) => new(a._value + b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator -(PortableLanes a, PortableLanes b) => new(a._value - b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator *(PortableLanes a, PortableLanes b) => new(a._value * b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator /(PortableLanes a, PortableLanes b) => new(a._value / b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator &(PortableLanes a, PortableLanes b) => new(a._value & b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator |(PortableLanes a, PortableLanes b) => new(a._value | b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator ^(PortableLanes a, PortableLanes b) => new(a._value ^ b._value);

    [MethodImpl(Inline)]
    public static PortableLanes operator <<(PortableLanes a, int bits) => FromBits(a.Bits << bits);

    [MethodImpl(Inline)]
    public static PortableLanes operator >>>(PortableLanes a, int bits) => FromBits(a.Bits >>> bits);

    [MethodImpl(Inline)]
    public static PortableLanes AddBits(PortableLanes a, PortableLanes b) => FromBits(a.Bits + b.Bits);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyAdd(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.FusedMultiplyAdd(a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static PortableLanes MultiplySubtract(PortableLanes a, PortableLanes b, PortableLanes c) =>
        new(Vector.FusedMultiplyAdd(-a._value, b._value, c._value));

    [MethodImpl(Inline)]
    public static PortableLanes Sqrt(PortableLanes a) => new(Vector.SquareRoot(a._value));

    [MethodImpl(Inline)]
    public static PortableLanes Floor(PortableLanes a) => new(Vector.Floor(a._value));

    [MethodImpl(Inline)]
    public static PortableLanes Round(PortableLanes a) => new(Vector.Round(a._value));

    [MethodImpl(Inline)]
    public static PortableLanes LessThan(PortableLanes a, PortableLanes b) => new(Vector.LessThan<double>(a._value, b._value));

    [MethodImpl(Inline)]
    public static PortableLanes Select(PortableLanes mask, PortableLanes whereSet, PortableLanes elsewhere) =>
        new(Vector.ConditionalSelect(mask._value, whereSet._value, elsewhere._value));

    [MethodImpl(Inline)]
    public static double Sum(PortableLanes a) => Vector.Sum(a._value);

    [MethodImpl(Inline)]
    public static bool AnyNaN(PortableLanes a) => !Vector.EqualsAll(a._value, a._value);

    [MethodImpl(Inline)]
    public static PortableLanes MultiplyLowWords(PortableLanes a, PortableLanes b) =>
        FromBits(
            IsAvx2
                ? Avx2.Multiply(a.Bits.AsVector256().AsUInt32(), b.Bits.AsVector256().AsUInt32()).AsVector()
                : (a.Bits & Vector.Create<ulong>(uint.MaxValue)) * (b.Bits & Vector.Create<ulong>(uint.MaxValue))
        );

    [MethodImpl(Inline)]
    public static void Transpose(double* source, long* rowOffsets, double* destination, long stride)
    {
        if (IsAvx2)
        {
            Vector256<double> a = Vector256.Load(source + rowOffsets[0]),
                b = Vector256.Load(source + rowOffsets[1]);
            Vector256<double> c = Vector256.Load(source + rowOffsets[2]),
                d = Vector256.Load(source + rowOffsets[3]);
            Vector256<double> evenAb = Avx.UnpackLow(a, b),
                oddAb = Avx.UnpackHigh(a, b);
            Vector256<double> evenCd = Avx.UnpackLow(c, d),
                oddCd = Avx.UnpackHigh(c, d);
            Avx.Permute2x128(evenAb, evenCd, 0x20).Store(destination);
            Avx.Permute2x128(oddAb, oddCd, 0x20).Store(destination + stride);
            Avx.Permute2x128(evenAb, evenCd, 0x31).Store(destination + 2 * stride);
            Avx.Permute2x128(oddAb, oddCd, 0x31).Store(destination + 3 * stride);
            return;
        }

        for (int row = 0; row < Count; row++)
        {
            for (int column = 0; column < Count; column++)
                destination[column * stride + row] = source[rowOffsets[row] + column];
        }
    }

    [MethodImpl(Inline)]
    private static PortableLanes FromBits(Vector<ulong> bits) => new(Vector.AsVectorDouble(bits));
}
