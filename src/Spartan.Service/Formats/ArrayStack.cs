using Spartan.Geometry;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>Where values lie: a name for each coordinate, and the function that writes those of one value.</summary>
internal sealed record Coordinates(string[] Names, Action<int, Span<double>> GetPoint);

/// <summary>Arrays of one shape: a few with names, such as estimate and variance, or a stream of realisations.</summary>
/// <param name="Shape">The shape of each, in C order.</param>
/// <param name="Count">How many there are.</param>
/// <param name="ArrayAt">
/// Gives one by its index. A stream computes it when it is asked for, and may then overwrite those that it gave before.
/// </param>
internal sealed record ArrayStack(int[] Shape, int Count, Func<int, ReadOnlyMemory<double>> ArrayAt)
{
    /// <summary>A name for each array; empty when they are all the answer's values.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Whether the answer has an axis that runs over the arrays.</summary>
    public bool IsStacked { get; init; }

    /// <summary>How many of the first arrays are in memory already.</summary>
    public int Computed { get; init; } = Count;

    public long FirstRealization { get; init; }

    public Coordinates? Coordinates { get; init; }

    /// <summary>The grid that the values lie on, if they do.</summary>
    public Grid? Grid { get; init; }

    /// <summary>The areas that the values are means over, if they are.</summary>
    public AreaFeature[]? Areas { get; init; }

    public Crs? Crs { get; init; }

    /// <summary>The number of values in each array.</summary>
    public int Length { get; } = Shape.Aggregate(1, (length, size) => length * size);

    public int[] FullShape => IsStacked ? [Count, .. Shape] : Shape;

    public static ArrayStack Of(int[] shape, ReadOnlyMemory<double> values) => new(shape, 1, _ => values);

    public static ArrayStack Named(int[] shape, params (string Name, ReadOnlyMemory<double> Values)[] arrays) =>
        new(shape, arrays.Length, index => arrays[index].Values) { Names = [.. arrays.Select(array => array.Name)], IsStacked = true };

    /// <summary>Copies named lists of one length.</summary>
    public static ArrayStack Columns(Work work, int length, params (string Name, IEnumerable<double> Values)[] columns)
    {
        ReadOnlyMemory<double> Copy(IEnumerable<double> values)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            Memory<double> copy = work.Rent(length, "The answer");
            Span<double> cells = copy.Span;
            foreach ((int row, double value) in values.Index())
                cells[row] = value;
            return copy;
        }

        return Named([length], [.. columns.Select(column => (column.Name, Copy(column.Values)))]);
    }

    public static string[] AxisNames(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(axis => dimension <= 3 ? $"{"xyz"[axis]}" : $"x{axis + 1}")];

    public ArrayStack At(Places places) =>
        this with
        {
            Coordinates = new(AxisNames(places.Locations.Dimension), places.Locations.GetPoint),
            Grid = places.Locations as Grid,
            Areas = places.Areas,
            Crs = places.Crs,
        };
}
