namespace Spartan.Service.Readers;

/// <summary>
/// Splits text into rows of cells. A quote counts only at the start of a cell, so an inch mark in a text column cannot swallow
/// the rows after it. A space as the separator means any run of blanks.
/// </summary>
internal sealed class CsvRows(string text, char separator, int position, int line, CancellationToken cancellation)
{
    /// <summary>No name or number is longer, so a longer cell need never be copied whole.</summary>
    public const int MaxCellLength = 4096;

    /// <summary>A row of more cells is no table, and must not take memory in proportion.</summary>
    public const int MaxColumns = 1 << 16;

    private readonly List<(int Start, int Length, bool Quoted)> _cells = [];
    private int _nextLine = line;
    private int _start;

    public char Separator => separator;

    /// <summary>The line of the file on which this row starts, from 1.</summary>
    public int Line { get; private set; }

    public int Count => _cells.Count;

    /// <summary>Whether a quote in this row is never closed, or closes on another line in the middle of a cell.</summary>
    public bool HasBrokenQuote { get; private set; }

    /// <summary>The number of cells up to the last that is not empty.</summary>
    public int Filled
    {
        get
        {
            int count = Count;
            while (count > 0 && this[count - 1].IsEmpty)
                count--;
            return count;
        }
    }

    /// <summary>Whether the row starts with #, and not with a spreadsheet's word for an error or a missing value.</summary>
    public bool IsComment =>
        this[0] is ['#', ..] and not [_, >= 'A' and <= 'Z', .., '!' or '?'] && !IsQuoted(0) && !MissingValues.Usual.Includes(this[0]);

    /// <summary>Whether there is any # in the text still to be read, which is far quicker to tell than to split it.</summary>
    public bool MayHaveComments => position < text.Length && text.AsSpan(position).Contains('#');

    /// <summary>How many numbers the row has, where a point in well-known text counts as two.</summary>
    public int Numbers =>
        Enumerable
            .Range(0, Count)
            .Sum(cell =>
                CsvNumbers.CouldBeOne(this[cell]) ? 1
                : PointText.Is(this[cell]) && this[cell][^1] == ')' ? 2
                : 0
            );

    /// <summary>A cell without its quotes and padding; empty beyond the row's end.</summary>
    public ReadOnlySpan<char> this[int cell] => cell < Count ? text.AsSpan(_cells[cell].Start, _cells[cell].Length).Trim() : [];

    /// <summary>A cell with any doubled quotes made single.</summary>
    public ReadOnlySpan<char> Text(int cell) =>
        this[cell].Contains('"') ? this[cell].ToString().Replace("\"\"", "\"", StringComparison.Ordinal) : this[cell];

    public bool IsQuoted(int cell) => _cells[cell].Quoted;

    /// <summary>
    /// The cells as column names. NumPy and MATLAB write a header as a comment, so a leading # or % is dropped. Between blanks, a unit in brackets
    /// belongs to the name before it.
    /// </summary>
    public string[] Names() =>
        [
            .. Enumerable
                .Range(0, Filled)
                .Select(Name)
                .Where(
                    (name, cell) =>
                        separator != ' ' || (cell == 0 ? name.Length > 0 || IsQuoted(0) : name is not (['(', .., ')'] or ['[', .., ']']))
                ),
        ];

    /// <summary>The same rows from this one on, split at another separator.</summary>
    public CsvRows Restart(char other) => new(text, other, _start, Line, cancellation);

    /// <summary>A reader of the rows after this one.</summary>
    public CsvRows Rest() => new(text, separator, position, _nextLine, cancellation);

    /// <summary>Moves to the next line without splitting it, and gives as much of it as a name can be; null at the end.</summary>
    public string? SkipLine()
    {
        if (position >= text.Length)
            return null;
        _cells.Clear();
        (Line, _start) = (_nextLine++, position);
        int end = text.IndexOfAny(['\n', '\r'], position) is >= 0 and int found ? found : text.Length;
        position = end + (text.AsSpan(end).StartsWith("\r\n") ? 2 : 1);
        return text.AsSpan(_start, Math.Min(end - _start, MaxCellLength)).Trim().ToString();
    }

    /// <summary>Moves past empty rows to the next that has a cell.</summary>
    public bool MoveToFilled()
    {
        while (MoveNext())
        {
            if (Filled > 0)
                return true;
        }

        return false;
    }

    public bool MoveNext()
    {
        if (position >= text.Length)
            return false;
        _cells.Clear();
        (Line, HasBrokenQuote, _start) = (_nextLine++, false, position);
        while (ReadCell())
            position++;
        position += text.AsSpan(position).StartsWith("\r\n") ? 2 : 1;
        return true;
    }

    private string Name(int cell)
    {
        ReadOnlySpan<char> name = cell == 0 ? this[0].TrimStart("#%\uFEFF ") : this[cell];
        return name[..Math.Min(name.Length, MaxCellLength)].ToString().Replace("\"\"", "\"", StringComparison.Ordinal);
    }

    /// <summary>Reads one cell, and tells whether a separator follows it.</summary>
    private bool ReadCell()
    {
        cancellation.ThrowIfCancellationRequested();
        while (position < text.Length && (text[position] == ' ' || (text[position] == '\t' && separator != '\t')))
            position++;
        int start = position,
            closing = position < text.Length && text[position] == '"' ? ClosingQuote() : -1;
        position = Math.Max(position, closing);
        int next = text.AsSpan(position).IndexOfAny([separator, '\n', '\r', separator == ' ' ? '\t' : separator]);
        position = next < 0 ? text.Length : position + next;
        bool quoted = closing >= 0 && text.AsSpan((closing + 1)..position).IsWhiteSpace();
        if (closing >= 0)
        {
            ReadOnlySpan<char> inside = text.AsSpan(start..closing);
            int breaks = Math.Max(inside.Count('\n'), inside.Count('\r'));
            (_nextLine, HasBrokenQuote) = (_nextLine + breaks, HasBrokenQuote || (breaks > 0 && !quoted));
        }

        if (_cells.Count < MaxColumns && (separator != ' ' || position > start))
            _cells.Add(quoted ? (start + 1, closing - start - 1, true) : (start, position - start, false));
        return position < text.Length && text[position] is not ('\n' or '\r');
    }

    private int ClosingQuote()
    {
        int at = position + 1;
        while ((at = text.IndexOf('"', at)) >= 0 && at + 1 < text.Length && text[at + 1] == '"')
            at += 2;
        HasBrokenQuote |= at < 0;
        return at;
    }
}
