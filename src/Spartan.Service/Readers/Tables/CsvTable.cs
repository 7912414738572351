using System.Text;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>
/// A delimited text file as people save them. Whatever could be read in two ways is refused, with its row, column and cause, or
/// is read in the usual way with a warning.
/// </summary>
internal sealed class CsvTable : Table
{
    private readonly CsvHeader _header;
    private readonly NumberStyle _style;
    private readonly bool _hashesAreData;

    // The line that holds units, once the columns to read have shown it as one; else 0.
    private int _unitsLine;

    public CsvTable(DelimitedText file, NumberStyle style, TableContext context)
        : base(context)
    {
        // Old DOS programs end a file with Ctrl-Z.
        ReadOnlySpan<byte> utf8 = file.Utf8.Span.TrimEnd("\u001A\0"u8);
        Work.Memory.Reserve(2.0 * utf8.Length, "Reading the table");
        _style = style;
        _header = CsvHeader.Find(Encoding.UTF8.GetString(utf8), file.IsFromWorkbook, Expected, Work.Cancellation)
            ?? throw new InvalidInputException(Path, "is empty");
        // If every row starts with #, that is how its first column is written.
        _hashesAreData = Lines().All(row => row.IsComment) && Lines().Any(row => row.Numbers >= 2) && _header.Separator != ' ';
        Warnings.AddRange(file.Warnings);
        if (_header.FollowsText)
        {
            Warnings.Add(
                $"The text above row {_header.Line} is no header that names the columns, so they were taken by their order. "
                    + "Give xColumn, yColumn and valueColumn by number if that is wrong."
            );
        }

        if (
            Names.AreNumbers
            && Lines().First() is var first
            && Enumerable.Range(0, first.Count).All(cell => first[cell].SequenceEqual($"{cell}"))
            && Lines().Skip(1).Any(row => row[0].Contains('.') || row[1].Contains('.') || row[2].Contains('.'))
        )
        {
            Warnings.Add(
                $"Row {_header.Line} is 0, 1, 2, as pandas numbers its columns, and was read as data. If it is a header, name the columns."
            );
        }
    }

    public override ColumnNames Names => _header.Names;

    /// <summary>A row's number is its line in the file.</summary>
    public override int RowNumber(int row) => Rows().Select(cells => cells.Line).ElementAt(row);

    public override InvalidInputException NoColumn(Column column) =>
        Names.All.Length == CsvRows.MaxColumns ? TooManyColumns() : base.NoColumn(column);

    protected override double[][] ReadCells(Column[] columns, Action<int> checkRows)
    {
        int[] indices = Array.ConvertAll(columns, IndexOf);
        LeaveOutRemarks([.. indices.Where((_, i) => columns[i].Kind == ColumnKind.Numbers)]);
        var shape = new CsvShape(_header, Rows(), Path);
        checkRows(shape.Count);
        Warnings.AddRange(shape.Check(indices));

        var numbers = new CsvNumbers(_style, _header.Separator);
        double[][] values = NewColumns(columns, shape.Count);
        foreach ((int number, CsvRows row) in Rows().Index())
        {
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<char> cell = row.Text(indices[i] + shape.Shift);
                if (UnlessNumber(cell, columns[i], row.Line) is { } other)
                    values[i][number] = other;
                else if (numbers.Read(cell, row.Line, columns[i].Name, out values[i][number]) is { } cause)
                    throw BadCell(row.Line, columns[i].Name, cause);
            }
        }

        if (numbers.Doubt(_header.Start.Rest()) is var (line, name, doubt))
            throw BadCell(line, name, doubt);
        if (numbers.Suspicion(values) is { } suspicion)
            Warnings.Add(suspicion);
        return values;
    }

    /// <summary>A row that has a cell more than the header starts with R's row name, unless that last cell is empty.</summary>
    protected override IEnumerable<string> CellsAt(int index) =>
        Rows()
            .Select(row =>
                row[row.Filled > _header.Width ? index + 1 : index] is var cell
                    ? cell[..Math.Min(cell.Length, CsvRows.MaxCellLength)].ToString()
                    : ""
            );

    protected override InvalidInputException NamedTwice(Column column, int first, int last) =>
        BadCell(_header.Line, column.Name, $"columns {first + 1} and {last + 1} both have this name. Give the number of the one to use");

    /// <summary>Every line after the header that is not empty, through one reader that moves on.</summary>
    private IEnumerable<CsvRows> Lines()
    {
        for (CsvRows row = _header.Start.Rest(); row.MoveToFilled(); )
            yield return row;
    }

    private IEnumerable<CsvRows> Rows() => Lines().Where(row => !IsComment(row) && row.Line != _unitsLine);

    private bool IsComment(CsvRows row) => row.IsComment && !_hashesAreData && !IsMissing(row[0]);

    /// <summary>Finds a row of units, which has text and no number where the numbers should be. It and any comments get a warning.</summary>
    private void LeaveOutRemarks(int[] indicesOfNumbers)
    {
        static bool IsText(ReadOnlySpan<char> cell) =>
            !cell.IsEmpty && !char.IsAsciiDigit(cell.TrimStart("+-−.,<>") is [char first, ..] ? first : '-');
        if (
            Rows().Skip(1).Any()
            && Rows().First() is var row
            && indicesOfNumbers.All(index => row[index].IsEmpty || IsText(row[index]))
            && indicesOfNumbers.Any(index => !IsMissing(row[index]))
            && !Enumerable.Range(0, row.Count).Any(cell => PointText.Is(row[cell]))
        )
        {
            _unitsLine = row.Line;
            Warnings.Add($"Row {row.Line} has no numbers, and was left out as a row of units.");
        }

        IEnumerable<int> comments = Lines().Where(IsComment).Select(comment => comment.Line);
        if (_header.Start.MayHaveComments && comments.Count() is > 0 and int count)
        {
            Warnings.Add(
                $"{count} row(s) that start with # were left out as comments, first row {comments.First()}. Quote a first cell that starts so."
            );
        }
    }
}
