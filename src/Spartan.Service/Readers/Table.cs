using System.Text.Json;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>A user's table, from which only the columns in use are read.</summary>
internal abstract class Table(string path, Work work)
{
    // An error lists this many of a table's columns.
    private const int MaxListedColumns = 30;

    private static readonly string[] MissingWords = ["", "NA", "NaN", "null", "N/A", "#N/A"];

    // For each column that may hold labels and has had a value: its labels, or null if it proved to be numbers.
    private readonly Dictionary<Column, Labels?> _labels = new(ReferenceEqualityComparer.Instance);

    /// <summary>The reference system that the table itself declares.</summary>
    public virtual string? CrsName => null;

    public List<string> Warnings { get; } = [];

    public string Path => path;

    protected Work Work => work;

    public static Table Open(Argument given, Work work, DecimalMark? decimalMark = null) =>
        given.Value switch
        {
            DelimitedText text => new CsvTable(text, decimalMark, given.Path, work),
            JsonSlice json when GeoJsonTable.Is(json) => new GeoJsonTable(json, given.Path, work),
            JsonSlice { Kind: JsonValueKind.Object or JsonValueKind.Array } json => new JsonTable(json, given.Path, work),
            _ => throw given.Invalid(
                "must be an object of columns, a list of rows or a GeoJSON FeatureCollection, or be sent as a CSV body"
            ),
        };

    /// <summary>Reads the columns, with NaN for a missing value. The number of rows is offered for checking before any is kept.</summary>
    public abstract double[][] Read(Column[] columns, Action<int> checkRows);

    /// <summary>Once a column has been read, the labels that its values are the numbers of; null if it holds numbers.</summary>
    public IReadOnlyList<string>? LabelsOf(Column column) => _labels.GetValueOrDefault(column)?.Texts;

    /// <summary>
    /// The number of a cell's label, or null if its column holds numbers. A column that mixes the two is refused, or one entry such as
    /// "&lt;0.1" would turn a covariate into a hundred categories.
    /// </summary>
    protected int? LabelNumber(Column column, ReadOnlySpan<char> cell, int row)
    {
        bool isLabel = column.Kind == ColumnKind.Labels || !Labels.LooksLikeNumber(cell);
        if (!_labels.TryGetValue(column, out Labels? labels))
            _labels[column] = labels = isLabel ? new Labels(work) : null;
        if (isLabel == labels is null)
        {
            string odd = isLabel ? cell.ToString() : labels!.Texts[0];
            throw BadCell(
                row,
                column.Name,
                $"the column mixes numbers with text such as {InvalidInputException.Quote(odd)}. "
                    + "Mend the text, or name the column in categoryColumns"
            );
        }

        return labels?.NumberOf(cell);
    }

    protected static bool IsMissing(ReadOnlySpan<char> text)
    {
        foreach (string word in MissingWords)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    protected double[][] NewColumns(Column[] columns, int rows) =>
        Array.ConvertAll(columns, _ => work.Allocate<double>(rows, "Reading the table"));

    protected InvalidInputException BadCell(int row, string column, string cause) =>
        new(path, $"row {row}, column {InvalidInputException.Quote(column)}: {cause}");

    protected InvalidInputException NoColumn(Column column, IEnumerable<string> found) =>
        new(
            path,
            $"has no column {InvalidInputException.Quote(column.Name)}; {column.NamedBy} names the one to use. Its columns are "
                + string.Join(", ", found.Take(MaxListedColumns).Select(name => InvalidInputException.Quote(name)).DefaultIfEmpty("none"))
        );
}
