using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>
/// How the rows of a text file line up with its header. A row with a cell too many or too few may have every later cell in the wrong
/// column, and the usual cause is an unquoted comma in a number.
/// </summary>
internal sealed class CsvShape
{
    private static readonly string[] SummaryWords = ["total", "sum", "mean", "average", "median"];

    private readonly CsvHeader _header;
    private readonly IEnumerable<CsvRows> _rows;
    private readonly string _path;

    // Rows with a value beyond the header's last cell, rows with any cell beyond it, and rows that lack a named column.
    private readonly Tally _overfull = new(),
        _long = new(),
        _short = new();

    private readonly Tally _summaries = new();

    // Whether every row has a first cell and one cell more than the header; has two neighbours that could be one number cut at its
    // comma; and starts with a quoted number, as R's row names are.
    private readonly bool _haveOneMore = true,
        _couldBeCut = true,
        _haveQuotedNames = true;

    private readonly int _fewestCells = int.MaxValue;

    /// <param name="header">The header.</param>
    /// <param name="rows">The rows, which are read anew whenever they are enumerated.</param>
    /// <param name="path">The table's parameter.</param>
    public CsvShape(CsvHeader header, IEnumerable<CsvRows> rows, string path)
    {
        (_header, _rows, _path) = (header, rows, path);
        foreach (CsvRows row in rows)
        {
            if (row.HasBrokenQuote)
                throw new InvalidInputException(path, $"row {row.Line} opens a quote that is not closed where its cell ends");
            Count++;
            _fewestCells = Math.Min(_fewestCells, row.Count);
            _overfull.AddIf(row.Filled > header.Width, row.Line, row.Filled);
            _long.AddIf(row.Count > header.Width, row.Line, row.Count);
            _short.AddIf(row.Count < header.Names.All.Length, row.Line, row.Count);
            _summaries.AddIf(IsSummary(row[0]), row.Line, row.Count);
            _haveOneMore = _haveOneMore && row.Count == header.Width + 1 && !row[0].IsEmpty;
            _haveQuotedNames = _haveQuotedNames && row.IsQuoted(0) && !row[0].ContainsAnyExceptInRange('0', '9');
            _couldBeCut = _couldBeCut && _haveOneMore && Enumerable.Range(1, row.Count - 1).Any(cell => CouldBeCutBefore(row, cell));
        }
    }

    public int Count { get; }

    /// <summary>1 if each row starts with a name that the header has no cell for, as R writes them; else 0.</summary>
    public int Shift => _overfull.Rows > 0 ? 1 : 0;

    private string Head => _header.Names.AreNumbers ? "the first row" : "the header";

    /// <summary>Refuses what leaves it unclear which cells are at these indices, and gives warnings for what is only odd.</summary>
    public string[] Check(int[] indices)
    {
        if (_overfull.Rows > 0 && !(_haveOneMore && (_haveQuotedNames || !_couldBeCut)))
            throw TooManyCells(_overfull.Line, _overfull.Cells);
        if (Shift == 0 && _long.Rows > 0)
            RefuseUnclearEmptyCells(indices);
        // With blanks as the separator an empty cell leaves no trace, so the cells after it would move.
        if (_short.Rows > 0 && _header.Separator == ' ')
        {
            throw new InvalidInputException(
                _path,
                $"row {_short.Line} has {_short.Cells} cells, but {Head} has {_header.Names.All.Length}: write a missing value as NA"
            );
        }

        string[] shortRows =
            _short.Rows == 0
                ? []
                :
                [
                    $"{_short.Rows} row(s) have fewer cells than {Head}, first row {_short.Line}; "
                        + "their last columns were taken as missing.",
                ];
        string[] summaries =
            _summaries.Rows == 0 || _summaries.Rows > SummaryWords.Length
                ? []
                :
                [
                    $"Row {_summaries.Line} looks like a total or a mean of the others, but was read as data. "
                        + "Delete it, or start it with #.",
                ];
        return [.. shortRows, .. summaries, .. CutThousands(indices)];
    }

    // This runs for every row, so a cell is copied only if it starts with a letter and is no longer than "average:".
    private static bool IsSummary(ReadOnlySpan<char> cell) =>
        cell is [>= 'A', _, _, ..] and { Length: <= 8 }
        && SummaryWords.Contains(cell.TrimEnd(':').ToString(), StringComparer.OrdinalIgnoreCase);

    /// <summary>Whether a cell and the one before could be one number, cut at its comma.</summary>
    private static bool CouldBeCutBefore(CsvRows row, int cell)
    {
        bool IsDigits(int at) =>
            !row.IsQuoted(at) && row[at].TrimStart('-') is [_, ..] digits && !digits.ContainsAnyExceptInRange('0', '9');
        return row.Separator == ',' && cell < row.Count && IsDigits(cell - 1) && IsDigits(cell);
    }

    private static bool CouldBeThousandsBefore(CsvRows row, int cell) =>
        row.Separator == ','
        && cell < row.Count
        && row[cell - 1].TrimStart('-') is [not '0', ..] and { Length: <= 3 } whole
        && !whole.ContainsAnyExceptInRange('0', '9')
        && row[cell] is [_, _, _] or [_, _, _, '.', ..]
        && !row[cell][..3].ContainsAnyExceptInRange('0', '9');

    /// <summary>Cells beyond the header are all empty here. They are harmless only if they are how the file ends its rows.</summary>
    private void RefuseUnclearEmptyCells(int[] indices)
    {
        int usual = Math.Max(_header.Width, _fewestCells);
        IEnumerable<CsvRows> longer = _rows.Where(row => row.Count > usual);
        bool areFew = 2 * longer.Count() <= Count;
        if (
            longer.FirstOrDefault(row => areFew || Enumerable.Range(1, row.Count - 1).Any(cell => CouldBeThousandsBefore(row, cell))) is
            { } odd
        )
        {
            throw TooManyCells(odd.Line, odd.Count);
        }

        // If the last column is wanted, row names would leave it empty, so an empty last cell is only a trailing separator.
        long previous = 0;
        bool StartsWithRisingNumber(CsvRows row) => long.TryParse(row[0], out long number) && number > previous && (previous = number) > 0;
        if (_haveOneMore && indices.Max() < _header.Width - 1 && _rows.All(StartsWithRisingNumber))
        {
            throw new InvalidInputException(
                _path,
                $"has {_header.Width + 1} cells in every row, and {_header.Width} in the header: column 1 could be row names, "
                    + "or each row could end in a separator. Give the header a cell for each column"
            );
        }
    }

    /// <summary>
    /// Where rows may end early, or the header ends in an empty cell, half a number finds a spare column and no row is too long.
    /// </summary>
    private string[] CutThousands(int[] indices)
    {
        int named = _header.Names.All.Length;
        bool IsSpare(int cell) => !indices.Contains(cell) && (cell >= named || cell >= _fewestCells);
        int[] spare = [.. indices.Select(index => index + 1).Where(cell => cell < _header.Width && IsSpare(cell))];
        return spare.Length > 0 && _rows.FirstOrDefault(row => spare.Any(cell => CouldBeThousandsBefore(row, cell))) is { } cut
            ? [$"Row {cut.Line} may have a number that is cut in two at its thousands mark. Quote such numbers, and give thousands=comma."]
            : [];
    }

    private InvalidInputException TooManyCells(int line, int cells) =>
        new(
            _path,
            $"row {line} has {cells} cells, but {Head} has {_header.Width}, so column {_header.Width + 1} has no name"
                + (
                    _header.Separator == ','
                        ? ". Decimal commas and thousands marks need quotes or another separator, and row names need a header cell"
                        : ""
                )
        );

    /// <summary>How many rows are of some kind, and the line and the number of cells of the first.</summary>
    private sealed class Tally
    {
        public int Rows { get; private set; }

        public int Line { get; private set; }

        public int Cells { get; private set; }

        public void AddIf(bool isOfKind, int line, int cells)
        {
            if (isOfKind && Rows++ == 0)
                (Line, Cells) = (line, cells);
        }
    }
}
