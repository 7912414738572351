namespace Spartan.Numerics;

/// <summary>One double, for a runtime with no SIMD, where its emulated vectors are many times slower than plain arithmetic.</summary>
internal readonly unsafe struct ScalarLanes(double value) : ILanes<ScalarLanes>
{
    private readonly double _value = value;

    public static int Count => 1;

    private ulong Bits => BitConverter.DoubleToUInt64Bits(_value);

    public void Store(double* destination) => *destination = _value;

    public static ScalarLanes Of(double value) => new(value);

    public static ScalarLanes OfBits(ulong bits) => new(BitConverter.UInt64BitsToDouble(bits));

    public static ScalarLanes Load(double* source) => new(*source);

    public static ScalarLanes operator +(ScalarLanes a, ScalarLanes b) => new(a._value + b._value);

    public static ScalarLanes operator -(ScalarLanes a, ScalarLanes b) => new(a._value - b._value);

    public static ScalarLanes operator *(ScalarLanes a, ScalarLanes b) => new(a._value * b._value);

    public static ScalarLanes operator /(ScalarLanes a, ScalarLanes b) => new(a._value / b._value);

    public static ScalarLanes operator &(ScalarLanes a, ScalarLanes b) => OfBits(a.Bits & b.Bits);

    public static ScalarLanes operator |(ScalarLanes a, ScalarLanes b) => OfBits(a.Bits | b.Bits);

    public static ScalarLanes operator ^(ScalarLanes a, ScalarLanes b) => OfBits(a.Bits ^ b.Bits);

    public static ScalarLanes operator <<(ScalarLanes a, int bits) => OfBits(a.Bits << bits);

    public static ScalarLanes operator >>>(ScalarLanes a, int bits) => OfBits(a.Bits >>> bits);

    public static ScalarLanes AddBits(ScalarLanes a, ScalarLanes b) => OfBits(a.Bits + b.Bits);

    public static ScalarLanes MultiplyLowWords(ScalarLanes a, ScalarLanes b) => OfBits((ulong)(uint)a.Bits * (uint)b.Bits);

    public static ScalarLanes MultiplyAdd(ScalarLanes a, ScalarLanes b, ScalarLanes c) =>
        new(Math.FusedMultiplyAdd(a._value, b._value, c._value));

    public static ScalarLanes MultiplySubtract(ScalarLanes a, ScalarLanes b, ScalarLanes c) =>
        new(Math.FusedMultiplyAdd(-a._value, b._value, c._value));

    public static ScalarLanes Sqrt(ScalarLanes a) => new(Math.Sqrt(a._value));

    public static ScalarLanes Floor(ScalarLanes a) => new(Math.Floor(a._value));

    public static ScalarLanes Round(ScalarLanes a) => new(Math.Round(a._value));

    public static ScalarLanes LessThan(ScalarLanes a, ScalarLanes b) => OfBits(a._value < b._value ? ulong.MaxValue : 0);

    public static ScalarLanes Select(ScalarLanes mask, ScalarLanes whereSet, ScalarLanes elsewhere) =>
        mask.Bits != 0 ? whereSet : elsewhere;

    public static double Sum(ScalarLanes a) => a._value;

    public static bool AnyNaN(ScalarLanes a) => double.IsNaN(a._value);

    public static void Transpose(double* source, long* rowOffsets, double* destination, long stride) => *destination = source[*rowOffsets];
}
