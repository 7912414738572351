namespace Spartan.Service.Readers;

/// <summary>
/// The names of a text file's columns, and where its rows start. Titles and the separator are found, not guessed, by the first of
/// these that holds:
/// <list type="number">
/// <item>the file has the head of a Geo-EAS file;</item>
/// <item>under some separator, a line names every wanted column;</item>
/// <item>a line names the coordinates, and rows of numbers follow it;</item>
/// <item>there are rows of numbers. A line above them with a cell for each column is their header, and else they have none.</item>
/// </list>
/// </summary>
/// <param name="Names">The columns' names.</param>
/// <param name="Width">The number of cells in the header, with any empty ones at its end.</param>
/// <param name="Line">The header's line, from 1.</param>
/// <param name="Start">A reader whose <see cref="CsvRows.Rest"/> has the rows.</param>
internal sealed record CsvHeader(ColumnNames Names, int Width, int Line, CsvRows Start)
{
    private const int SearchLines = 200;
    private const string AllSeparators = ",;\t| ";

    // Between a header and its first row of numbers there may be units, and a remark or two.
    private const int MaxLinesBetween = 3;

    /// <summary>Whether there are no names, though text stands above the rows, which may have been meant as their header.</summary>
    public bool FollowsText { get; private init; }

    public char Separator => Start.Separator;

    /// <summary>If no rule holds, this is the line that looks most like a header, or null for a file with no line at all.</summary>
    public static CsvHeader? Find(string text, bool hasTabs, ExpectedNames expected, CancellationToken cancellation)
    {
        IEnumerable<CsvRows[]> lines = Readings(text, hasTabs ? "\t" : AllSeparators, cancellation);
        CsvHeader? Named(Func<ColumnNames, bool> suffice, bool needsNumbers) =>
            lines
                .SelectMany(readings => readings)
                .Where(row => suffice(new ColumnNames(row.Names())) && !IsTitle(row, suffice))
                .Select(Of)
                .FirstOrDefault(header => !needsNumbers || header.IsAboveNumbers());
        return GeoEasHeader.Find(new CsvRows(text, ' ', 0, 1, cancellation))
            ?? Named(expected.AreComplete, needsNumbers: false)
            ?? Named(expected.HaveCoordinates, needsNumbers: true)
            ?? AboveNumbers(lines)
            ?? lines.SelectMany(readings => readings).Select(Of).MaxBy(header => header.Likeness());
    }

    /// <summary>NumPy's header is free text, so its separator need not be that of the rows.</summary>
    private static CsvHeader Of(CsvRows row)
    {
        string[] names = row.Names();
        var header = new CsvHeader(new ColumnNames(names), row.Separator == ' ' ? names.Length : row.Count, row.Line, row);
        CsvRows next = row.Rest();
        if (!row.IsComment || !next.MoveToFilled() || next.IsComment || next.Numbers >= 2)
            return header;
        char[] fitting =
        [
            .. AllSeparators.Where(separator =>
                next.Restart(separator) is var other && other.MoveNext() && HoldsNumbers(other) && other.Filled == names.Length
            ),
        ];
        return fitting is [char separator, ..] ? header with { Start = next.Restart(separator) } : header;
    }

    private static CsvHeader? AboveNumbers(IEnumerable<CsvRows[]> lines)
    {
        List<CsvRows[]> above = [];
        foreach (CsvRows[] readings in lines)
        {
            // Decimal commas split a row into more cells too, so a comma loses a tie.
            CsvRows? first = readings.Where(StartsRowsOfNumbers).MaxBy(row => (row.Numbers, row.Separator is not (',' or ' ')));
            if (first is null)
            {
                // A line of nothing but separators is as good as empty.
                above = readings.All(row => row.Numbers == 0 && row[0].Trim(AllSeparators).IsEmpty && row.Filled <= 1)
                    ? above
                    : [.. above.TakeLast(MaxLinesBetween), readings];
                continue;
            }

            return above
                .SelectMany(line => line)
                .Where(row => row.Separator == first.Separator && !row.IsComment)
                .Select(Of)
                .FirstOrDefault(header =>
                    header.Names.All.Length >= 2 && header.Width + (first.IsQuoted(0) ? 1 : 0) >= first.Filled && header.Fits(first)
                )
                ?? new CsvHeader(ColumnNames.Numbered(ColumnsFrom(first)), first.Count, first.Line, first.Restart(first.Separator))
                {
                    FollowsText = above.Count > 0,
                };
        }

        return null;
    }

    /// <summary>The first row's last cells may be missing values, or only separators that end every row.</summary>
    private static int ColumnsFrom(CsvRows first)
    {
        int filled = first.Filled;
        for (CsvRows row = first.Rest(); filled < first.Count && row.MoveNext() && row.Line < first.Line + SearchLines; )
            filled = Math.Clamp(row.Filled, filled, first.Count);
        return filled;
    }

    private static bool HoldsNumbers(CsvRows row) => !row.IsComment && row.Numbers >= 2;

    /// <summary>A title can have numbers in it too, but then the next line is not of its shape.</summary>
    private static bool StartsRowsOfNumbers(CsvRows row)
    {
        CsvRows next = row.Rest();
        bool IsMostlyNumbers(CsvRows some) => HoldsNumbers(some) && (some.Separator != ' ' || 2 * some.Numbers >= some.Count);
        return IsMostlyNumbers(row)
            && (row.Numbers == row.Filled || !next.MoveToFilled() || (IsMostlyNumbers(next) && next.Count == row.Count));
    }

    /// <summary>Each of the first lines that is not empty, read with each separator.</summary>
    private static IEnumerable<CsvRows[]> Readings(string text, string separators, CancellationToken cancellation)
    {
        for (var lines = new CsvRows(text, ' ', 0, 1, cancellation); lines.Line < SearchLines && lines.SkipLine() is not null; )
            yield return [.. separators.Select(lines.Restart).Where(row => row.MoveNext() && row.Filled > 0)];
    }

    /// <summary>A title can hold the names too. It shows as one when the next line that is not empty has them again.</summary>
    private static bool IsTitle(CsvRows candidate, Func<ColumnNames, bool> suffice)
    {
        CsvRows next = candidate.Rest();
        return next.MoveToFilled()
            && !HoldsNumbers(next)
            && suffice(
                new ColumnNames([
                    .. next.Names()
                        .SelectMany(name => name.Split([.. AllSeparators, '"'], StringSplitOptions.RemoveEmptyEntries))
                        .Take(CsvRows.MaxColumns),
                ])
            );
    }

    private bool IsAboveNumbers()
    {
        CsvRows row = Start.Rest();
        for (int line = 0; line < SearchLines && row.MoveToFilled(); line++)
        {
            if (HoldsNumbers(row))
                return Fits(row);
        }

        return false;
    }

    /// <summary>Only a separator other than blanks can leave cells empty. A row may also start with R's row name.</summary>
    private bool Fits(CsvRows row) =>
        row.Filled <= Width + 1 && (Separator != ' ' || row.Filled >= Width) && Names.All.Length >= row.Filled / 2;

    /// <summary>Any sentence splits into many words at blanks, so that reading must not win by their number.</summary>
    private int Likeness() =>
        Names.All.Count(name => name.Length > 0 && char.IsLetter(name[0])) is var words && Separator == ' ' ? Math.Min(words, 1) : words;
}
