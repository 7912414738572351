namespace Spartan.Geometry;

/// <summary>Numbered places in space: a <see cref="Grid"/>, a <see cref="PointSet"/> or <see cref="Blocks"/>.</summary>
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

    /// <summary>How far a change of coordinates may have moved a place by rounding.</summary>
    internal double Rounding { get; init; }

    internal bool AreBlocks => Count > 0 && BlockAt(0) is not null;

    /// <summary>Writes the coordinates of one place.</summary>
    /// <param name="index">Its number, from 0.</param>
    /// <param name="coordinates">Room for <see cref="Dimension"/> values.</param>
    public abstract void GetPoint(int index, Span<double> coordinates);

    /// <summary>The same places in other coordinates, which are worked out on demand, so that a large grid takes no memory.</summary>
    /// <param name="map">The change of coordinates, which keeps their number.</param>
    public Locations Mapped(CoordinateMap map) => new MappedLocations(this, Dimension, map);

    /// <summary>Some of the places, such as those that a mask leaves.</summary>
    /// <param name="indices">Their numbers, which are not copied.</param>
    public Locations Subset(ReadOnlyMemory<int> indices) =>
        indices.Span.ContainsAnyExceptInRange(0, Math.Max(0, Count - 1)) || (Count == 0 && !indices.IsEmpty)
            ? throw Require.Invalid(nameof(indices), Invariant($"must be from 0 to {Count - 1}"))
            : new LocationSubset(this, indices) { Rounding = Rounding };

    /// <summary>The extent of a place, or null if it is a point.</summary>
    internal virtual Block? BlockAt(int index) => null;

    internal static double CheckLength(double length, string name) =>
        Require.Between(Require.Positive(length, name), 1 / LargestLength, LargestLength, name);

    internal static double CheckCoordinate(double value, string name) => Require.Between(value, -LargestLength, LargestLength, name);
}
