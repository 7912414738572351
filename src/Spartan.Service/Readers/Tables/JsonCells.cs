using System.Text.Json;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>What the tables in JSON share: the names of an object's members, and reading a cell.</summary>
internal abstract class JsonCells(TableContext context) : Table(context)
{
    // A name's string, and its entries in a list and a set.
    private const int BytesPerName = 112;

    /// <summary>The names of some objects' members. A row may lack a column, so all are searched unless the first has what is wanted.</summary>
    protected ColumnNames NamesOf(IEnumerable<JsonSlice> objects)
    {
        List<string> names = [];
        HashSet<string> earlier = new(StringComparer.OrdinalIgnoreCase);
        foreach ((int row, JsonSlice members) in objects.Index())
        {
            int known = names.Count;
            foreach ((string name, _) in members.Members(Path).Where(member => !earlier.Contains(member.Name.Trim())))
            {
                if (names.Count == CsvRows.MaxColumns)
                    throw TooManyColumns();
                Work.Memory.Reserve(BytesPerName + 2.0 * name.Length, "Reading the table");
                names.Add(name);
            }

            for (int i = known; i < names.Count; i++)
                earlier.Add(names[i].Trim());
            if (row == 0 && Expected.AreComplete(new ColumnNames([.. names])))
                break;
        }

        return new ColumnNames([.. names]);
    }

    /// <summary>Reads columns from an object for each row.</summary>
    protected double[][] ReadObjects(IEnumerable<JsonSlice> rows, int count, Column[] columns)
    {
        double[][] values = NewColumns(columns, count);
        string[] names = count == 0 ? [] : MemberNames(columns);
        foreach ((int row, JsonSlice members) in rows.Index())
        {
            JsonSlice[] cells = members.Find(Path, names);
            for (int i = 0; i < columns.Length; i++)
                values[i][row] = Number(cells[i], row, columns[i]);
        }

        return values;
    }

    protected string[] MemberNames(Column[] columns) => Array.ConvertAll(columns, column => Names.All[IndexOf(column)]);

    protected double Number(JsonSlice cell, int row, Column column)
    {
        JsonSlice value = cell.Unbox();
        if (value.Kind == JsonValueKind.Number && column.Kind == ColumnKind.Numbers && value.TryNumber(Path, out double number))
            return number;
        return value.Kind is JsonValueKind.Array or JsonValueKind.Object && !value.IsAbsent
            ? throw BadCell(row + 1, column.Name, $"{cell.Describe()} is not a finite number")
            : ReadText(TextOf(value), column, row + 1);
    }

    protected string TextOf(JsonSlice cell) =>
        cell.Unbox() switch
        {
            { IsAbsent: true } => "",
            { Kind: JsonValueKind.String } text => text.Text(Path).Trim(),
            { Kind: JsonValueKind.Number } number => number.NumberText(),
            var other => other.Describe(),
        };
}
