namespace Spartan.Service.Readers;

/// <summary>
/// Finds a file's header: the first line that, under some separator, names the wanted columns. So titles above it and the separator
/// are found, not guessed.
/// </summary>
internal static class CsvHeader
{
    private const int SearchLines = 200;
    private const string Separators = ",;\t| ";

    /// <summary>The header row, or null with the names on the line that looks most like one.</summary>
    public static CsvRows? Find(string text, Column[] columns, out string[] nearest, CancellationToken cancellation)
    {
        (int Columns, int Words) best = default;
        nearest = [];
        foreach (CsvRows row in Readings(text, cancellation))
        {
            string[] names = row.Names();
            int found = columns.Count(column => names.Any(column.IsNamed));
            if (found == columns.Length && !IsTitle(row, columns))
                return row;

            // Any sentence splits into many words at blanks, so that reading must not win by their number.
            int words = names.Count(name => name.Length > 0 && char.IsLetter(name[0]));
            (int, int) likeness = (found, row.Separator == ' ' ? Math.Min(words, 1) : words);
            if (likeness.CompareTo(best) > 0)
                (best, nearest) = (likeness, names);
        }

        return null;
    }

    /// <summary>Each of the first lines, read with each separator.</summary>
    private static IEnumerable<CsvRows> Readings(string text, CancellationToken cancellation)
    {
        for (int start = 0, line = 1; start < text.Length && line <= SearchLines; line++)
        {
            foreach (char separator in Separators)
            {
                var row = new CsvRows(text, separator, separator == ' ' && text[start] == '#' ? start + 1 : start, line, cancellation);
                if (row.MoveNext())
                    yield return row;
            }

            int end = text.IndexOfAny(['\n', '\r'], start);
            start = end < 0 ? text.Length : end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        }
    }

    /// <summary>A title can hold the names too. It shows as one when the next line that is not empty names every column again.</summary>
    private static bool IsTitle(CsvRows candidate, Column[] columns)
    {
        CsvRows next = candidate.Rest();
        while (next.MoveNext() && next.Filled == 0) { }

        IEnumerable<string> words = next.Names()
            .SelectMany(name => name.Split([.. Separators, '"'], StringSplitOptions.RemoveEmptyEntries));
        return columns.All(column => words.Any(column.IsNamed));
    }
}
