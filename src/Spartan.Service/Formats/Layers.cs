using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Service.Requests;

namespace Spartan.Service.Formats;

/// <summary>
/// Arrays of one shape: a few with names, such as estimate and variance, or a stream of realisations. They are read once, in
/// runs of whole layers, so a stream need never be in memory at once. Named layers come in one run.
/// </summary>
internal sealed record Layers(int[] Shape, int Count, Action<Action<ReadOnlySpan<double>>> Read)
{
    /// <summary>A name for each layer; empty when they are all the values of one array.</summary>
    public string[] Names { get; init; } = [];

    /// <summary>Whether the array has an axis for the layers.</summary>
    public bool IsStacked { get; init; }

    public long FirstNumber { get; init; }

    /// <summary>Where the values lie, with a name for each coordinate.</summary>
    public (Locations Locations, string[] Names)? Coordinates { get; init; }

    public Crs? Crs { get; init; }

    public int Length => Shape.Aggregate(1, (length, size) => length * size);

    public int[] FullShape => IsStacked ? [Count, .. Shape] : Shape;

    /// <summary>The grid of a picture; its route has already made sure that there is one.</summary>
    public Grid Grid => (Grid)Coordinates!.Value.Locations;

    public static Layers Of(int[] shape, Scratch values) => new(shape, 1, consume => consume(values.Span));

    public static Layers Columns(params (string Name, IEnumerable<double> Values)[] columns)
    {
        double[] values = [.. columns.SelectMany(column => column.Values)];
        return new Layers([values.Length / columns.Length], columns.Length, consume => consume(values))
        {
            Names = [.. columns.Select(column => column.Name)],
            IsStacked = true,
        };
    }

    public static string[] AxisNames(int dimension) =>
        [.. Enumerable.Range(0, dimension).Select(axis => dimension <= 3 ? $"{"xyz"[axis]}" : $"x{axis + 1}")];

    public Layers At(Places places) =>
        this with
        {
            Coordinates = (places.Locations, AxisNames(places.Locations.Dimension)),
            Crs = places.Crs,
        };

    public void ForEach(Action<int, ReadOnlySpan<double>> consume)
    {
        int number = 0,
            length = Length;
        Read(run =>
        {
            for (int i = 0; i < (length == 0 ? Count : run.Length / length); i++)
                consume(number++, run.Slice(i * length, length));
        });
    }
}
