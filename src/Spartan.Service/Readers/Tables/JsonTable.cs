using System.Text.Json;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>An object of columns, or a list of row objects.</summary>
internal sealed class JsonTable(JsonSlice json, TableContext context) : JsonCells(context)
{
    public override ColumnNames Names => field ??= NamesOf(HasRows ? Rows : [RequireLists()]);

    private bool HasRows => json.Kind == JsonValueKind.Array;

    private IEnumerable<JsonSlice> Rows => json.Items().Select(RequireObject);

    protected override double[][] ReadCells(Column[] columns, Action<int> checkRows) =>
        HasRows ? ReadRows(columns, checkRows) : ReadColumns(columns, checkRows);

    protected override IEnumerable<string> CellsAt(int index) =>
        (HasRows ? Rows.Select(row => row.Member(Names.All[index], Path)) : json.Member(Names.All[index], Path).Items()).Select(TextOf);

    private double[][] ReadRows(Column[] columns, Action<int> checkRows)
    {
        int count = json.Items().Count();
        checkRows(count);
        return ReadObjects(Rows, count, columns);
    }

    private JsonSlice RequireLists() =>
        json.Members(Path).Any() && json.Members(Path).All(member => member.Value is { Kind: JsonValueKind.Object, IsAbsent: false })
            ? throw new InvalidInputException(
                Path,
                "must have a list for each column, but has objects. From pandas, use to_json(orient=\"records\")"
            )
            : json;

    private JsonSlice RequireObject(JsonSlice item, int row) =>
        item.Kind is JsonValueKind.Object or JsonValueKind.Null
            ? item
            : throw new InvalidInputException(Path, $"row {row + 1} must be an object with the columns' names, but is {item.Describe()}");

    private double[][] ReadColumns(Column[] columns, Action<int> checkRows)
    {
        JsonSlice[] lists = json.Find(Path, MemberNames(columns));
        int[] counts = Array.ConvertAll(lists, list => list.Items().Count());
        checkRows(counts.Max());
        if (counts.Any(count => count != counts[0]))
        {
            IEnumerable<string> lengths = columns.Zip(counts, (column, count) => $"{UserText.Quote(column.Name)} has {count}");
            throw new InvalidInputException(Path, $"must have columns of one length, but {string.Join(", ", lengths)}");
        }

        double[][] values = NewColumns(columns, counts[0]);
        for (int i = 0; i < columns.Length; i++)
        {
            foreach ((int row, JsonSlice cell) in lists[i].Items().Index())
                values[i][row] = Number(cell, row, columns[i]);
        }

        return values;
    }
}
