using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

/// <summary>
/// A delimited text file as people save them. The header is the first line that, under some separator, names the wanted columns;
/// so titles above it and the separator are found, not guessed. Whatever could be read in two ways is refused.
/// </summary>
internal sealed class CsvTable(string content) : Table("data")
{
    private const int HeaderSearchLines = 200;

    // Old DOS programs end a file with Ctrl-Z.
    private readonly string _text = content.TrimEnd('\u001A', '\0');

    /// <summary>The decimal mark, when the user says it.</summary>
    public DecimalMark? Decimal { get; set; }

    protected override double[][] Read(Column[] columns, Action<int> checkRows)
    {
        CsvRows header = FindHeader(columns);
        int[] places = Array.ConvertAll(columns, column => PlaceOf(column, header));
        (int count, int shift) = Survey(header);
        checkRows(count);

        var numbers = new CsvNumbers(Decimal, header.Separator);
        double[][] values = Array.ConvertAll(columns, _ => new double[count]);
        CsvRows row = header.Rest();
        for (int number = 0; NextDataRow(row, header); number++)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<char> cell = row[places[i] + shift];
                values[i][number] = double.NaN;
                if (!IsMissing(cell) && numbers.Read(cell, row.Line, columns[i].Name, out values[i][number]) is { } cause)
                    throw BadCell(row.Line, columns[i].Name, cause);
            }
        }

        return numbers.Doubt is var (line, name, doubt) ? throw BadCell(line, name, doubt) : values;
    }

    private static string[] NamesOf(CsvRows row) => [.. Enumerable.Range(0, row.Filled).Select(cell => NameAt(row, cell))];

    // NumPy writes its header as a comment.
    private static string NameAt(CsvRows row, int cell) => (cell == 0 ? row[0].TrimStart("#\uFEFF ") : row[cell]).ToString().Replace("\"\"", "\"", StringComparison.Ordinal);

    private static bool Names(Column column, string name) => column.Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    /// <summary>Moves past empty rows, and comments that do not have the shape of a row.</summary>
    private static bool NextDataRow(CsvRows row, CsvRows header)
    {
        while (row.MoveNext())
        {
            bool isComment = row[0] is ['#', ..] && !row.IsQuoted(0) && (row.Count < header.Filled || row.Separator == ' ') && !IsMissing(row[0]);
            if (row.Filled > 0 && !isComment)
                return true;
        }

        return false;
    }

    /// <summary>Whether two neighbouring cells could be one number cut at its decimal comma.</summary>
    private static bool CouldHoldCutNumber(CsvRows row)
    {
        bool IsDigits(int cell) => !row.IsQuoted(cell) && !row[cell].TrimStart('-').IsEmpty && !row[cell].TrimStart('-').ContainsAnyExceptInRange('0', '9');
        return row.Separator == ',' && Enumerable.Range(1, Math.Max(0, row.Count - 1)).Any(cell => IsDigits(cell - 1) && IsDigits(cell));
    }

    private CsvRows FindHeader(Column[] columns)
    {
        (string[] Names, int Score) nearest = ([], 0);
        for (int start = 0, line = 1; start < _text.Length && line <= HeaderSearchLines; line++)
        {
            foreach (char separator in ",;\t| ")
            {
                var row = new CsvRows(_text, separator, separator == ' ' && _text[start] == '#' ? start + 1 : start, line);
                string[] names = row.MoveNext() ? NamesOf(row) : [];
                int found = columns.Count(column => names.Any(name => Names(column, name)));
                // A title can hold the names too, as words or as a list; a header is followed by a number or by nothing.
                if (found == columns.Length && !IsTitle(row, columns))
                    return row;
                int words = names.Count(name => name.Length > 0 && char.IsLetter(name[0])), score = 1000 * found + (separator == ' ' ? Math.Min(words, 1) : words);
                nearest = score > nearest.Score ? (names, score) : nearest;
            }

            int end = _text.AsSpan(start).IndexOfAny('\n', '\r');
            start = end < 0 ? _text.Length : start + end + (_text.AsSpan(start + end).StartsWith("\r\n") ? 2 : 1);
        }

        throw nearest.Score == 0 || columns.FirstOrDefault(column => !nearest.Names.Any(name => Names(column, name))) is not { } missing
            ? new InvalidInputException(Path, $"has no header row: it needs a line that names the columns {string.Join(", ", columns.Select(c => InvalidInputException.Quote(c.Name)))}")
            : NoColumn(missing, nearest.Names);
    }

    /// <summary>Whether the next line that is not empty names every column again, which makes this one a title.</summary>
    private static bool IsTitle(CsvRows candidate, Column[] columns)
    {
        CsvRows next = candidate.Rest();
        while (next.MoveNext() && next.Filled == 0)
        {
        }

        string[] words = string.Join(' ', NamesOf(next)).Split([' ', ',', ';', '\t', '|', '"'], StringSplitOptions.RemoveEmptyEntries);
        return columns.All(column => words.Any(word => Names(column, word)));
    }

    /// <summary>The column's place. Its own letter case wins, as R's row numbers come back as a column X beside x.</summary>
    private int PlaceOf(Column column, CsvRows header)
    {
        string[] names = NamesOf(header);
        string wanted = column.Names.First(name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        StringComparison comparison = names.Contains(wanted) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(names, name => name.Equals(wanted, comparison)), last = Array.FindLastIndex(names, name => name.Equals(wanted, comparison));
        return first == last ? first : throw BadCell(header.Line, wanted, $"columns {first + 1} and {last + 1} both have this name");
    }

    /// <summary>Counts the rows, and finds whether each starts with a row name that the header has no cell for, as R writes them.</summary>
    private (int Count, int Shift) Survey(CsvRows header)
    {
        int count = 0, width = header.Count, named = header.Filled, shortRows = 0;
        (int Line, int Cells)? longRow = null, shortRow = null;
        bool oneMore = true, couldBeCut = true, quotedNames = true;
        for (CsvRows row = header.Rest(); NextDataRow(row, header); count++)
        {
            if (row.HasBrokenQuote)
                throw new InvalidInputException(Path, $"row {row.Line} opens a quote that is not closed where its cell ends");
            longRow ??= row.Filled > width ? (row.Line, row.Filled) : null;
            shortRow ??= row.Count < named ? (row.Line, row.Count) : null;
            shortRows += row.Count < named ? 1 : 0;
            oneMore = oneMore && row.Count == width + 1 && !row[0].IsEmpty;
            quotedNames = quotedNames && row.IsQuoted(0) && !row[0].ContainsAnyExceptInRange('0', '9');
            couldBeCut = couldBeCut && oneMore && CouldHoldCutNumber(row);
        }

        if (longRow is var (line, cells) && !(oneMore && (quotedNames || !couldBeCut)))
        {
            throw new InvalidInputException(Path, $"row {line} has {cells} cells, but the header has {width}, so column {width + 1} has no name"
                + (header.Separator == ',' ? ". Decimal commas need quotes or another separator, and row names need a header cell" : ""));
        }

        // With blanks as the separator an empty cell leaves no trace, so the cells after it would move.
        if (shortRow is var (shortLine, shortCells) && header.Separator == ' ')
            throw new InvalidInputException(Path, $"row {shortLine} has {shortCells} cells, but the header has {named}: write a missing value as NA");
        if (shortRow is not null)
            Warnings.Add($"{shortRows} row(s) have fewer cells than the header, first row {shortRow.Value.Line}; their last columns were taken as missing.");
        return (count, longRow is null ? 0 : 1);
    }
}
