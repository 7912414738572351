namespace Spartan.Numerics;

/// <summary>The sizes of an array of up to three axes, with x varying fastest. An absent axis has size 1.</summary>
internal readonly record struct Extent(int X, int Y, int Z)
{
    public double Count => (double)X * Y * Z;

    public int Rows => Y * Z;

    public int this[int axis] =>
        axis == 0 ? X
        : axis == 1 ? Y
        : Z;

    /// <summary>The product of the sizes of the later axes: the lines along this axis, at one place in the earlier ones.</summary>
    public int CountAfter(int axis) =>
        axis == 0 ? Rows
        : axis == 1 ? Z
        : 1;

    public static Extent Of(Func<int, int> size) => new(size(0), size(1), size(2));
}
