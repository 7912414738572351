using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>What the tables in JSON share: finding a column among an object's members, and reading a cell.</summary>
internal abstract class JsonCells(string path, Work work) : Table(path, work)
{
    /// <summary>Reads columns from an object for each row. A row may lack a column, but not every row.</summary>
    protected double[][] ReadObjects(IEnumerable<JsonSlice> rows, int count, Column[] columns)
    {
        double[][] values = NewColumns(columns, count);
        Func<JsonSlice, JsonSlice[]> find = FinderOf(columns);
        bool[] isFound = new bool[columns.Length];
        foreach ((int row, JsonSlice members) in rows.Index())
        {
            JsonSlice[] cells = find(members);
            for (int i = 0; i < columns.Length; i++)
            {
                values[i][row] = Number(cells[i], row, columns[i]);
                isFound[i] |= cells[i].Exists;
            }
        }

        return count > 0 && Array.IndexOf(isFound, false) is >= 0 and int absent ? throw NoColumn(columns[absent], rows.First()) : values;
    }

    /// <summary>Gives the function that finds each column in an object, under the first of the column's names that is there.</summary>
    protected Func<JsonSlice, JsonSlice[]> FinderOf(Column[] columns)
    {
        string[] names = [.. columns.SelectMany(column => column.Names)];
        int[] columnOfName = [.. columns.SelectMany((column, i) => column.Names.Select(_ => i))];
        return owner =>
        {
            JsonSlice[] members = owner.Find(Path, names),
                cells = new JsonSlice[columns.Length];
            for (int i = 0; i < members.Length; i++)
            {
                if (!cells[columnOfName[i]].Exists)
                    cells[columnOfName[i]] = members[i];
            }

            return cells;
        };
    }

    protected double Number(JsonSlice cell, int row, Column column)
    {
        if (
            column.Kind != ColumnKind.Numbers
            && LabelOf(cell.Unbox()) is { } text
            && !IsMissing(text)
            && LabelNumber(column, text, row + 1) is { } label
        )
        {
            return label;
        }

        if (cell.TryNumber(Path, out double number))
            return number;
        JsonSlice value = cell.Unbox();
        return value.IsAbsent || (value.Kind == JsonValueKind.String && IsMissing(value.Text(Path).Trim()))
            ? double.NaN
            : throw BadCell(row + 1, column.Name, $"{cell.Describe()} is not a finite number");
    }

    protected InvalidInputException NoColumn(Column column, JsonSlice owner) =>
        NoColumn(column, owner.Members(Path).Select(member => member.Name));

    private string? LabelOf(JsonSlice value) =>
        value.IsAbsent ? null
        : value.Kind == JsonValueKind.String ? value.Text(Path).Trim()
        : value.Kind is JsonValueKind.Number or JsonValueKind.True or JsonValueKind.False ? value.Describe()
        : null;
}
