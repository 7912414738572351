using System.Globalization;
using System.Text.Json.Nodes;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>
/// A row for each place: its realisation, its coordinates, and a column for each named array. A matrix keeps its rows.
/// Headers are our own names, never users' text, and a missing estimate is an empty cell.
/// </summary>
internal sealed class CsvFormat() : Format("csv", "text/csv; charset=utf-8", secondsPerValue: 1e-7)
{
    // The longest float64 has 24 characters.
    private const int MaxCellBytes = 32;

    public override bool ShowsCoordinates => true;

    public override Encoder Bind(Request request) => Write;

    private static void Write(Answer answer, ResponseBody output)
    {
        if (answer.Arrays is not { } arrays)
            WriteProperties(answer.Properties, output);
        else if (arrays is { Shape: [_, int columns], Coordinates: null })
            WriteMatrix(arrays.ArrayAt(0).Span, columns, output);
        else
            WriteTable(arrays, output);
    }

    private static void WriteProperties(IDictionary<string, JsonNode?> properties, ResponseBody output) =>
        output.Write($"{string.Join(',', properties.Keys)}\n{string.Join(',', properties.Values)}\n");

    private static void WriteMatrix(ReadOnlySpan<double> values, int columns, ResponseBody output)
    {
        for (int i = 0; i < values.Length; i++)
            WriteCell(values[i], last: i % columns == columns - 1, output);
    }

    private static void WriteTable(ArrayStack arrays, ResponseBody output)
    {
        bool isNamed = arrays.Names.Length > 0,
            isNumbered = arrays.IsStacked && !isNamed;
        string[] axes = arrays.Coordinates?.Names ?? [];
        output.Write(
            (isNumbered ? $"{ArrayNames.Realization}," : "")
                + string.Join(',', [.. axes, .. isNamed ? arrays.Names : [ArrayNames.Value]])
                + "\n"
        );
        if (isNamed)
        {
            WriteRows("", [.. Enumerable.Range(0, arrays.Count).Select(arrays.ArrayAt)], arrays, output);
            return;
        }

        for (int i = 0; i < arrays.Count; i++)
            WriteRows(isNumbered ? $"{arrays.FirstRealization + i}," : "", [arrays.ArrayAt(i)], arrays, output);
    }

    private static void WriteRows(string prefix, ReadOnlyMemory<double>[] columns, ArrayStack arrays, ResponseBody output)
    {
        double[] point = new double[arrays.Coordinates?.Names.Length ?? 0];
        for (int row = 0; row < arrays.Length; row++)
        {
            if (prefix.Length > 0)
                output.Write(prefix);
            arrays.Coordinates?.GetPoint(row, point);
            foreach (double coordinate in point)
                WriteCell(coordinate, last: false, output);
            for (int i = 0; i < columns.Length; i++)
                WriteCell(columns[i].Span[row], last: i == columns.Length - 1, output);
        }
    }

    private static void WriteCell(double value, bool last, ResponseBody output)
    {
        Span<byte> text = output.GetSpan(MaxCellBytes);
        int length = 0;
        if (!double.IsNaN(value))
            value.TryFormat(text, out length, default, CultureInfo.InvariantCulture);
        text[length] = (byte)(last ? '\n' : ',');
        output.Advance(length + 1);
    }
}
