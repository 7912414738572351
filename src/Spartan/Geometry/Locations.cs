namespace Spartan.Geometry;

/// <summary>Numbered places in space: a <see cref="Grid"/> or a <see cref="PointSet"/>.</summary>
public abstract class Locations
{
    /// <summary>Lengths and coordinates stay within this, so that their squares are float64 numbers.</summary>
    internal const double LargestLength = 1e100;

    /// <summary>Coordinates that differ by less than this share of their size are one place, as 3 × 0.1 and 0.3 are.</summary>
    private protected const double RelativeRounding = 1e-15;

    private protected Locations(int count, int dimension) => (Count, Dimension) = (count, dimension);

    /// <summary>The number of places.</summary>
    public int Count { get; }

    /// <summary>The number of coordinates of each.</summary>
    public int Dimension { get; }

    /// <summary>Writes the coordinates of one place.</summary>
    /// <param name="index">Its number, from 0.</param>
    /// <param name="coordinates">Room for <see cref="Dimension"/> values.</param>
    public abstract void GetPoint(int index, Span<double> coordinates);

    internal static double CheckLength(double length, string name) =>
        Require.Between(Require.Positive(length, name), 1 / LargestLength, LargestLength, name);

    internal static double CheckCoordinate(double value, string name) => Require.Between(value, -LargestLength, LargestLength, name);
}
