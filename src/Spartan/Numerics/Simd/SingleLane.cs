namespace Spartan.Numerics;

/// <summary>One double that is a whole batch, for a transform of a single line.</summary>
internal readonly unsafe struct SingleLane(double value) : IArithmetic<SingleLane>
{
    private readonly double _value = value;

    public static int Count => 1;

    public static SingleLane Of(double value) => new(value);

    public static SingleLane Load(double* source) => new(*source);

    public void Store(double* destination) => *destination = _value;

    public static SingleLane operator +(SingleLane a, SingleLane b) => new(a._value + b._value);

    public static SingleLane operator -(SingleLane a, SingleLane b) => new(a._value - b._value);

    public static SingleLane operator *(SingleLane a, SingleLane b) => new(a._value * b._value);

    public static SingleLane MultiplyAdd(SingleLane a, SingleLane b, SingleLane c) =>
        new(Math.FusedMultiplyAdd(a._value, b._value, c._value));

    public static SingleLane MultiplySubtract(SingleLane a, SingleLane b, SingleLane c) =>
        new(Math.FusedMultiplyAdd(-a._value, b._value, c._value));
}
