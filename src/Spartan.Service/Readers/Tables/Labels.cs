using System.Buffers;
using System.Globalization;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>The distinct labels of a column, in the order that they first appear. A cell is read as its label's number.</summary>
internal sealed class Labels(Work work)
{
    // A string's header, and its entries in a list and a dictionary that may be half empty.
    private const int BytesPerLabel = 112;

    private static readonly SearchValues<char> OfNumbers = SearchValues.Create("0123456789+-−.,' eE");

    private readonly Dictionary<string, int> _numbers = [];
    private readonly List<string> _texts = [];

    public IReadOnlyList<string> Texts => _texts;

    /// <summary>Whether a cell is meant as a number, however it is written and whether or not it can be read.</summary>
    public static bool LooksLikeNumber(ReadOnlySpan<char> cell) =>
        (!cell.ContainsAnyExcept(OfNumbers) || CsvNumbers.HasFortranExponent(cell)) && cell.TrimStart("+-−.,") is [>= '0' and <= '9', ..];

    public static decimal? ValueOf(ReadOnlySpan<char> label) =>
        decimal.TryParse(label, NumberStyles.Float, CultureInfo.InvariantCulture, out decimal value) ? value : null;

    /// <summary>One program writes a category as 2 and another as 2.0, so those are one label. 1.1 and 1.10 may well be two.</summary>
    public int NumberOf(ReadOnlySpan<char> cell)
    {
        ReadOnlySpan<char> label = cell.TrimEnd('0') is [.. var whole, '.'] && ValueOf(whole) is not null ? whole : cell;
        if (_numbers.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(label, out int number))
            return number;
        work.Memory.Reserve(BytesPerLabel + 2.0 * label.Length, "Reading the table");
        _texts.Add(label.ToString());
        return _numbers[_texts[^1]] = _texts.Count - 1;
    }
}
