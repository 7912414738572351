using System.Text.Json;
using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

/// <summary>An object of columns, or a list of row objects.</summary>
internal sealed class JsonTable(JsonElement json, string path) : Table(path)
{
    protected override double[][] Read(Column[] columns, Action<int> checkRows)
    {
        if (json.ValueKind == JsonValueKind.Array)
        {
            checkRows(json.GetArrayLength());
            JsonElement[] rows = [.. json.EnumerateArray()];
            return Array.FindIndex(rows, row => row.ValueKind is not (JsonValueKind.Object or JsonValueKind.Null)) is >= 0 and int bad
                ? throw new InvalidInputException(
                    Path,
                    $"row {bad + 1} must be an object with the columns' names, but is {rows[bad].Describe()}"
                )
                : Array.ConvertAll(columns, column => ColumnOfRows(rows, column));
        }

        double[][] values = Array.ConvertAll(columns, column =>
        {
            JsonElement cells = MemberFor(column, json);
            checkRows(cells.ValueKind == JsonValueKind.Array ? cells.GetArrayLength() : 1);
            return cells.ValueKind == JsonValueKind.Undefined
                ? throw NoColumn(column, NamesIn(json))
                : cells.Items().Select((cell, row) => Cell(cell, row, column)).ToArray();
        });
        return values.All(column => column.Length == values[0].Length)
            ? values
            : throw new InvalidInputException(
                Path,
                "must have columns of one length, but "
                    + string.Join(", ", columns.Select((column, i) => $"{InvalidInputException.Quote(column.Name)} has {values[i].Length}"))
            );
    }
}
