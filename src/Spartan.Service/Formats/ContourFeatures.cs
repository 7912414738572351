using System.Text.Json;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>The contours of a grid's first array, as a GeoJSON feature for each level that has lines.</summary>
internal static class ContourFeatures
{
    // Each level is a pass over the grid, and the request's estimated cost does not count them.
    private const int MaxLevels = 100;

    private static readonly Parameter<Argument?> Levels = Parameter.Bulk(
        "levels",
        ValueKind.Numbers,
        "The levels of the contours that geojson draws on a grid; by default about ten round ones."
    ) with
    {
        MaxItems = MaxLevels,
    };

    public static Declaration[] Options { get; } = [Levels];

    /// <summary>The levels that the request gives, if any: each once, in rising order.</summary>
    public static double[]? ReadLevels(Request request)
    {
        if (request.Get(Levels) is not { } given)
            return null;
        Memory<double> levels = NumberArray.ReadList(given, request.Work);
        return levels.Length is > 0 and <= MaxLevels
            ? [.. levels.ToArray().Distinct().Order()]
            : throw given.Invalid($"must hold from 1 to {MaxLevels} numbers, but holds {levels.Length}");
    }

    /// <summary>Traces every level, and gives the function that writes them.</summary>
    public static Action<Utf8JsonWriter> Prepare(Answer answer, double[]? levels, Request request)
    {
        (ArrayStack arrays, Work work) = (answer.Arrays!, request.Work);
        ReadOnlySpan<double> values = arrays.ArrayAt(0).Span;
        List<(double Level, IReadOnlyList<double[]> Lines)> contours = [];
        long points = 0;
        foreach (double level in levels ?? Contours.RoundLevels(values, work.Cancellation))
        {
            IReadOnlyList<double[]> lines = Contours.Trace(arrays.Grid!, values, level, work.Memory, work.Cancellation);
            points += lines.Sum(line => line.Length / 2L);
            if (points > request.Limits.MaxValues)
            {
                throw new LimitExceededException(
                    "maxValues",
                    $"The contours have {points} points or more, and maxValues is {request.Limits.MaxValues}. "
                        + "Ask for fewer levels or fewer cells."
                );
            }

            if (lines.Count > 0)
                contours.Add((level, lines));
        }

        if (arrays is { Names: [], Count: > 1 })
            answer.Warnings.Add("The contours are those of the first realisation only; firstRealization picks which.");
        if (contours.Count == 0)
            answer.Warnings.Add("There are no contours, since no square of four cells with values crosses a level.");
        return json => contours.ForEach(contour => Write(json, contour.Level, contour.Lines));
    }

    private static void Write(Utf8JsonWriter json, double level, IReadOnlyList<double[]> lines)
    {
        json.StartFeature("MultiLineString");
        json.WriteLines(lines);
        json.StartProperties();
        json.WriteNumber("level", level);
        json.EndFeature();
    }
}
