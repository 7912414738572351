using System.Text;
using Spartan.Service.Binding;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>
/// A delimited text file as people save them. Whatever could be read in two ways is refused, with its row, column and cause.
/// </summary>
internal sealed class CsvTable(DelimitedText body, DecimalMark? decimalMark, string path, Work work) : Table(path, work)
{
    public override double[][] Read(Column[] columns, Action<int> checkRows)
    {
        // Old DOS programs end a file with Ctrl-Z.
        ReadOnlySpan<byte> utf8 = body.Utf8.Span.TrimEnd("\u001A\0"u8);
        Work.Memory.Reserve(2.0 * utf8.Length, "Reading the table");
        string text = Encoding.UTF8.GetString(utf8);
        CsvRows header = CsvHeader.Find(text, columns, out string[] nearest, Work.Cancellation) ?? throw NoHeader(columns, nearest);
        int[] places = Array.ConvertAll(columns, column => PlaceOf(column, header));
        (int count, int shift) = Survey(header);
        checkRows(count);
        // If the last column is wanted, row names would leave it empty, so an empty last cell is only a trailing separator.
        if (shift == 0 && count > 0 && places.Max() < header.Count - 1 && CouldHideRowNames(header))
        {
            throw new InvalidInputException(
                Path,
                $"has {header.Count + 1} cells in every row, and {header.Count} in the header: column 1 could be row names, "
                    + "or each row could end in a separator. Give the header a cell for each column"
            );
        }

        var numbers = new CsvNumbers(decimalMark, header.Separator);
        double[][] values = NewColumns(columns, count);
        CsvRows row = header.Rest();
        for (int number = 0; NextDataRow(row, header); number++)
        {
            for (int i = 0; i < columns.Length; i++)
            {
                ReadOnlySpan<char> cell = row[places[i] + shift];
                if (IsMissing(cell))
                {
                    values[i][number] = double.NaN;
                }
                else if (
                    columns[i].Kind != ColumnKind.Numbers
                    && LabelNumber(columns[i], row.Text(places[i] + shift), row.Line) is { } label
                )
                {
                    values[i][number] = label;
                }
                else if (numbers.Read(cell, row.Line, columns[i].Name, out values[i][number]) is { } cause)
                {
                    throw BadCell(row.Line, columns[i].Name, cause);
                }
            }
        }

        return numbers.Doubt(header.Rest()) is var (line, name, doubt) ? throw BadCell(line, name, doubt) : values;
    }

    /// <summary>Moves past empty rows, and comments that do not have the shape of a row.</summary>
    private static bool NextDataRow(CsvRows row, CsvRows header)
    {
        while (row.MoveNext())
        {
            bool isComment =
                row[0] is ['#', ..] && !row.IsQuoted(0) && (row.Count < header.Filled || row.Separator == ' ') && !IsMissing(row[0]);
            if (row.Filled > 0 && !isComment)
                return true;
        }

        return false;
    }

    /// <summary>Whether two neighbouring cells could be one number cut at its decimal comma.</summary>
    private static bool CouldHoldCutNumber(CsvRows row)
    {
        bool IsDigits(int cell) =>
            !row.IsQuoted(cell) && !row[cell].TrimStart('-').IsEmpty && !row[cell].TrimStart('-').ContainsAnyExceptInRange('0', '9');
        return row.Separator == ',' && Enumerable.Range(1, Math.Max(0, row.Count - 1)).Any(cell => IsDigits(cell - 1) && IsDigits(cell));
    }

    /// <summary>Whether every row has a cell more than the header, and starts with a rising whole number.</summary>
    private static bool CouldHideRowNames(CsvRows header)
    {
        long previous = 0;
        for (CsvRows row = header.Rest(); NextDataRow(row, header); )
        {
            if (row.Count != header.Count + 1 || !long.TryParse(row[0], out long number) || number <= previous)
                return false;
            previous = number;
        }

        return true;
    }

    private InvalidInputException NoHeader(Column[] columns, string[] nearest)
    {
        if (nearest.Length == CsvRows.MaxCells)
            return new InvalidInputException(Path, $"has over {CsvRows.MaxCells} columns: send only those that are used");
        if (nearest.Length > 0 && columns.FirstOrDefault(column => !nearest.Any(column.IsNamed)) is { } missing)
            return NoColumn(missing, nearest);
        string wanted = string.Join(", ", columns.Select(column => InvalidInputException.Quote(column.Name)));
        return new InvalidInputException(Path, $"has no header row: it needs a line that names the columns {wanted}");
    }

    /// <summary>The column's place. Its own letter case wins, as R's row numbers come back as a column X beside x.</summary>
    private int PlaceOf(Column column, CsvRows header)
    {
        string[] names = header.Names();
        string wanted = column.Names.First(name => names.Contains(name, StringComparer.OrdinalIgnoreCase));
        StringComparison comparison = names.Contains(wanted) ? StringComparison.Ordinal : StringComparison.OrdinalIgnoreCase;
        int first = Array.FindIndex(names, name => name.Equals(wanted, comparison)),
            last = Array.FindLastIndex(names, name => name.Equals(wanted, comparison));
        return first == last ? first : throw BadCell(header.Line, wanted, $"columns {first + 1} and {last + 1} both have this name");
    }

    /// <summary>Counts the rows, and finds whether each starts with a row name that the header has no cell for, as R writes them.</summary>
    private (int Count, int Shift) Survey(CsvRows header)
    {
        int count = 0,
            width = header.Count,
            named = header.Filled,
            shortRows = 0;
        (int Line, int Cells)? longRow = null,
            shortRow = null;
        bool oneMore = true,
            couldBeCut = true,
            quotedNames = true;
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
            throw new InvalidInputException(
                Path,
                $"row {line} has {cells} cells, but the header has {width}, so column {width + 1} has no name"
                    + (header.Separator == ',' ? ". Decimal commas need quotes or another separator, and row names need a header cell" : "")
            );
        }

        // With blanks as the separator an empty cell leaves no trace, so the cells after it would move.
        if (shortRow is var (shortLine, shortCells) && header.Separator == ' ')
        {
            throw new InvalidInputException(
                Path,
                $"row {shortLine} has {shortCells} cells, but the header has {named}: write a missing value as NA"
            );
        }

        if (shortRow is not null)
        {
            Warnings.Add(
                $"{shortRows} row(s) have fewer cells than the header, first row {shortRow.Value.Line}; "
                    + "their last columns were taken as missing."
            );
        }

        return (count, longRow is null ? 0 : 1);
    }
}
