using System.Text.Json;
using Spartan.Geometry;
using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

/// <summary>
/// A column to read: its name, the field that can name another, and for an unnamed coordinate its axis and other usual names.
/// </summary>
internal sealed record Column(string Name, string Option, int? Axis = null, params string[] Aliases)
{
    public IEnumerable<string> Names => Aliases.Prepend(Name);

    public bool IsNamed(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static Column[] Coordinates(int dimension) =>
        [.. "xyz"[..dimension].Select((name, axis) => new Column($"{name}", $"{name}Column", axis))];
}

/// <summary>A user's table, from which only the columns in use are read. Missing values come back as NaN.</summary>
internal abstract class Table(string path)
{
    private static readonly string[] MissingWords = ["", "NA", "NaN", "null", "N/A", "#N/A"];

    /// <summary>The reference system that the table itself declares.</summary>
    public virtual Crs? Crs => null;

    public List<string> Warnings { get; } = [];

    protected string Path => path;

    public static Table Of(object source, string path) =>
        source switch
        {
            Table table => table,
            JsonElement json when GeoJsonTable.Is(json) => new GeoJsonTable(json, path),
            JsonElement { ValueKind: JsonValueKind.Object or JsonValueKind.Array } json => new JsonTable(json, path),
            _ => throw new InvalidInputException(
                path,
                "must be an object of columns, a list of rows or a GeoJSON FeatureCollection, or be sent as a CSV body"
            ),
        };

    public static PointSet PointsOf(double[][] axes, string path) =>
        PlacesBinder.Named(path, () => PointSet.Of(axes[0].Length, axes.Length, (row, point) =>
            {
                for (int axis = 0; axis < axes.Length; axis++)
                    point[axis] = Locations.CheckCoordinate(axes[axis][row], path);
            }));

    public double[][] Read(Column[] columns, int mostRows, string limit) =>
        Read(columns, rows =>
            Request.RequireWithin(rows, mostRows, limit, $"The number of rows of {path}", "Thin the table, or split it by area.")
        );

    protected static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (string word in MissingWords)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    protected abstract double[][] Read(Column[] columns, Action<int> checkRows);

    protected InvalidInputException BadCell(int row, string column, string cause) =>
        new(path, $"row {row}, column {InvalidInputException.Quote(column)}: {cause}");

    protected InvalidInputException NoColumn(Column column, IEnumerable<string> found) =>
        new(
            path,
            $"has no column {InvalidInputException.Quote(column.Name)}; {column.Option} names the one to use. "
                + "Its columns are "
                + string.Join(", ", found.Take(30).Select(name => InvalidInputException.Quote(name)).DefaultIfEmpty("none"))
        );

    protected IEnumerable<string> NamesIn(JsonElement value) =>
        value.ValueKind == JsonValueKind.Object ? value.EnumerateObject().Select(property => JsonInput.NameOf(property, path)) : [];

    /// <summary>A row's or a table's member for a column; undefined if it has none.</summary>
    protected JsonElement MemberFor(Column column, JsonElement owner) =>
        column.Names.Select(name => owner.Member(name, path)).FirstOrDefault(member => member.ValueKind != JsonValueKind.Undefined);

    protected double Cell(JsonElement cell, int row, Column column) =>
        cell.TryNumber(path, out double number) ? number
        : cell.Unbox().IsAbsent() || (cell.Unbox().ValueKind == JsonValueKind.String && IsMissing(cell.Text(path).Trim())) ? double.NaN
        : throw BadCell(row + 1, column.Name, $"{cell.Describe()} is not a finite number");

    /// <summary>A column of a list of row objects. A row may lack it, but not every row.</summary>
    protected double[] ColumnOfRows(JsonElement[] rows, Column column)
    {
        JsonElement[] cells = Array.ConvertAll(rows, row => MemberFor(column, row));
        return rows.Length > 0 && cells.All(cell => cell.ValueKind == JsonValueKind.Undefined)
            ? throw NoColumn(column, NamesIn(rows[0]))
            : [.. cells.Select((cell, row) => Cell(cell, row, column))];
    }
}
