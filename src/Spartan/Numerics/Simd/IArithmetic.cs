namespace Spartan.Numerics;

/// <summary>Arithmetic on a few doubles at once. A kernel is written once against this, and compiled for each width.</summary>
internal unsafe interface IArithmetic<V>
    where V : unmanaged, IArithmetic<V>
{
    static abstract int Count { get; }

    static abstract V Of(double value);

    static abstract V Load(double* source);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract V MultiplyAdd(V a, V b, V c);

    /// <summary>c − a·b, rounded once.</summary>
    static abstract V MultiplySubtract(V a, V b, V c);

    void Store(double* destination);
}
