using System.Globalization;
using System.Text.Json.Nodes;

namespace Spartan.Service.Formats;

/// <summary>
/// A row for each place: its realisation, its coordinates, and a column for each named layer. A matrix keeps its rows.
/// Headers are our own names, never users' text, and a missing estimate is an empty cell.
/// </summary>
internal static class CsvFormat
{
    public static Format Csv { get; } = new("csv", "text/csv; charset=utf-8", [], _ => Write);

    private static void Write(Answer answer, ResponseBody output)
    {
        if (answer.Layers is not { } layers)
            WriteProperties(answer.Properties, output);
        else if (layers is { Shape: [_, int columns], Coordinates: null })
            layers.Read(values => WriteMatrix(values, columns, output));
        else
            WriteTable(layers, output);
    }

    private static void WriteProperties(IDictionary<string, JsonNode?> properties, ResponseBody output) =>
        output.Write($"{string.Join(',', properties.Keys)}\n{string.Join(',', properties.Values)}\n");

    private static void WriteMatrix(ReadOnlySpan<double> values, int columns, ResponseBody output)
    {
        for (int i = 0; i < values.Length; i++)
            WriteCell(values[i], last: i % columns == columns - 1, output);
    }

    private static void WriteTable(Layers layers, ResponseBody output)
    {
        bool named = layers.Names.Length > 0,
            numbered = layers.IsStacked && !named;
        string[] axes = layers.Coordinates?.Names ?? [];
        output.Write((numbered ? "realization," : "") + string.Join(',', [.. axes, .. named ? layers.Names : ["value"]]) + "\n");
        double[] point = new double[axes.Length];
        if (named)
            layers.Read(values => WriteRows(0, values));
        else
            layers.ForEach(WriteRows);

        void WriteRows(int number, ReadOnlySpan<double> values)
        {
            for (int row = 0, length = layers.Length; row < length; row++)
            {
                if (numbered)
                    output.Write($"{layers.FirstNumber + number},");
                layers.Coordinates?.Locations.GetPoint(row, point);
                foreach (double coordinate in point)
                    WriteCell(coordinate, last: false, output);
                for (int at = row; at < values.Length; at += length)
                    WriteCell(values[at], last: at + length >= values.Length, output);
            }
        }
    }

    private static void WriteCell(double value, bool last, ResponseBody output)
    {
        Span<byte> text = output.GetSpan(32);
        int length = 0;
        if (!double.IsNaN(value))
            value.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        text[length] = (byte)(last ? '\n' : ',');
        output.Advance(length + 1);
    }
}
