using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>What every table is read with.</summary>
/// <param name="Path">The parameter that it was given as.</param>
/// <param name="Expected">The names that the request looks for.</param>
/// <param name="Missing">What stands for no value.</param>
/// <param name="Work">The request's guards.</param>
internal sealed record TableContext(string Path, ExpectedNames Expected, MissingValues Missing, Work Work);

/// <summary>A user's table, from which only the columns in use are read.</summary>
internal abstract class Table(TableContext context)
{
    // For each column that may hold labels and has had a value: its labels, or null if it proved to be numbers.
    private readonly Dictionary<Column, Labels?> _labels = new(ReferenceEqualityComparer.Instance);

    public abstract ColumnNames Names { get; }

    /// <summary>The reference system that the table itself declares.</summary>
    public virtual string? CrsName => null;

    /// <summary>How many coordinates its own geometry has, judged by the first point; 0 if it has none.</summary>
    public virtual int GeometryAxes => 0;

    /// <summary>The third coordinate of each point of its geometry that has one.</summary>
    public virtual IEnumerable<double> Heights => [];

    public List<string> Warnings { get; } = [];

    public string Path => context.Path;

    protected ExpectedNames Expected => context.Expected;

    protected Work Work => context.Work;

    /// <summary>Reads the columns. The number of rows is offered for checking before any is kept.</summary>
    public ColumnValues[] Read(Column[] columns, Action<int> checkRows)
    {
        ColumnValues[] read =
        [
            .. columns.Zip(ReadCells(columns, checkRows), (column, cells) =>
                new ColumnValues(column, cells, _labels.GetValueOrDefault(column)?.Texts)
            ),
        ];
        foreach (ColumnValues values in read.Where(values => values is { Labels: null, Column.IsOfPoints: false }))
            context.Missing.Erase(values.Cells);
        return read;
    }

    /// <summary>The text of a column's cells that are not missing, read only as far as it is asked for.</summary>
    public IEnumerable<string> ValuesAt(int index) => CellsAt(index).Where(cell => !IsMissing(cell));

    /// <summary>The text of a column's cells, missing ones too, so that those of one row stand at the same index in each column.</summary>
    public virtual IEnumerable<string> TextAt(int index) => CellsAt(index);

    /// <summary>The number by which a user finds a row, given its index among the rows that were read.</summary>
    public virtual int RowNumber(int row) => row + 1;

    public int IndexOf(Column column) =>
        Names.NamedOrNumbered(column.Name) switch
        {
            [int index] => index,
            [int first, .., int last] => throw NamedTwice(column, first, last),
            _ => throw NoColumn(column),
        };

    public virtual InvalidInputException NoColumn(Column column) =>
        new(
            Path,
            $"has no column {UserText.Quote(column.Name)}; {column.NamedBy} names the one to use. "
                + (
                    Names.AreNumbers
                        ? $"It has no header, so give a number from 1 to {Names.All.Length}"
                        : $"Its columns are {UserText.QuoteAll(Names.All)}"
                )
        );

    public InvalidInputException BadCell(int row, string column, string cause) =>
        new(Path, $"row {row}, column {UserText.Quote(column)}: {cause}");

    protected abstract double[][] ReadCells(Column[] columns, Action<int> checkRows);

    /// <summary>The text of a column's cells. A raster leaves out those that have no value.</summary>
    protected abstract IEnumerable<string> CellsAt(int index);

    protected virtual InvalidInputException NamedTwice(Column column, int first, int last) =>
        new(Path, $"has {UserText.Quote(column.Name)} twice, as columns {first + 1} and {last + 1}, so it is unclear which is meant");

    protected bool IsMissing(ReadOnlySpan<char> text) => context.Missing.Includes(text);

    /// <summary>Reads a cell that is missing, a label or a point. Null means that it should be a number.</summary>
    protected double? UnlessNumber(ReadOnlySpan<char> cell, Column column, int row) =>
        IsMissing(cell) ? double.NaN
        : column.MayHoldLabels ? LabelNumber(column, cell, row)
        : column.Kind != ColumnKind.PointText ? null
        : PointText.TryRead(cell, column.Axis, out double coordinate) ? coordinate
        : throw BadCell(row, column.Name, $"{UserText.Quote(cell)} is not one point with {column.Axis + 1} or more coordinates");

    /// <summary>Reads a cell of text in a format that has numbers of its own, so that only a plain number is taken for one.</summary>
    protected double ReadText(ReadOnlySpan<char> cell, Column column, int row) =>
        UnlessNumber(cell.Trim(), column, row)
        ?? (Argument.TryNumber(cell, out double number) ? number : throw BadCell(row, column.Name, MissingValues.NotANumber(cell)));

    protected InvalidInputException TooManyColumns() => new(Path, $"has over {CsvRows.MaxColumns} columns: send only those that are used");

    protected InvalidInputException NoSuchAxis(int row, Column column) =>
        BadCell(row, "geometry", $"the point has no {column.Name}; {column.NamedBy} names a column to use instead");

    protected double[][] NewColumns(Column[] columns, int rows) =>
        Array.ConvertAll(columns, _ => Work.Allocate<double>(rows, "Reading the table"));

    /// <summary>
    /// The number of a cell's label, or null if its column holds numbers. A column that mixes the two is refused, or one entry such as
    /// "&lt;0.1" would turn a covariate into a hundred categories.
    /// </summary>
    private int? LabelNumber(Column column, ReadOnlySpan<char> cell, int row)
    {
        bool isLabel = column.Kind == ColumnKind.Labels || !Labels.LooksLikeNumber(cell);
        if (!_labels.TryGetValue(column, out Labels? labels))
            _labels[column] = labels = isLabel ? new Labels(Work) : null;
        if (isLabel != (labels is not null))
        {
            string odd = isLabel ? cell.ToString() : labels!.Texts[0];
            throw BadCell(
                row,
                column.Name,
                $"the column mixes numbers with text such as {UserText.Quote(odd)}. "
                    + "Mend the text, or name the column in categoryColumns"
            );
        }

        return labels?.NumberOf(cell);
    }
}
