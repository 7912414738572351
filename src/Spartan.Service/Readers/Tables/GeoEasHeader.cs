using System.Globalization;

namespace Spartan.Service.Readers;

/// <summary>
/// The head of a Geo-EAS file, as GSLIB and SGeMS write it: a title, the number of variables with perhaps a grid's size, and a line for
/// each variable. A row of that many numbers must follow, which no other table's first lines imitate.
/// </summary>
internal static class GeoEasHeader
{
    // The format has one line of title, but files that were edited by hand have none or a few.
    private const int MaxTitleLines = 5;

    public static CsvHeader? Find(CsvRows lines)
    {
        // A title is free text, in which a quote means nothing, so these lines are not split.
        while (lines.Line <= MaxTitleLines && lines.SkipLine() is { } line)
        {
            if (
                int.TryParse(FirstWord(line), NumberStyles.None, CultureInfo.InvariantCulture, out int count)
                && count is >= 1 and <= CsvRows.MaxColumns
                && After(lines.Rest(), count, lines.Line) is { } header
            )
            {
                return header;
            }
        }

        return null;
    }

    private static ReadOnlySpan<char> FirstWord(string line) =>
        line.IndexOfAny([' ', '\t', ',']) is >= 0 and int end ? line.AsSpan(..end) : line;

    private static CsvHeader? After(CsvRows lines, int count, int countLine)
    {
        List<string> names = [];
        while (names.Count < count && lines.SkipLine() is [not '#', ..] name && !CsvNumbers.CouldBeOne(FirstWord(name)))
            names.Add(name);
        CsvRows first = lines.Rest();
        if (names.Count < count || !first.MoveToFilled())
            return null;
        bool HasTheVariables(CsvRows start) =>
            start.Rest() is var row && row.MoveNext() && row.Filled == count && row.Numbers >= Math.Min(2, count);
        return " ,".Select(first.Restart).FirstOrDefault(HasTheVariables) is { } rows
            ? new CsvHeader(new ColumnNames([.. names]) { HaveDescriptions = true }, count, countLine, rows)
            : null;
    }
}
