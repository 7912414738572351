using System.Text.RegularExpressions;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>A point in well-known text, such as POINT (5 52) or, as PostGIS writes it, SRID=4326;POINT Z (5 52 3).</summary>
internal static partial class PointText
{
    public static bool Is(ReadOnlySpan<char> cell) => cell.Length <= CsvRows.MaxCellLength && Start().IsMatch(cell);

    public static string? CrsNameOf(string cell) =>
        Start().Match(cell).Groups["srid"] is { Success: true, Value: not "0" } srid ? $"EPSG:{srid}" : null;

    /// <summary>The third coordinate of each cell that is a point, or NaN where it has none.</summary>
    public static IEnumerable<double> HeightsOf(IEnumerable<string> cells) =>
        cells.Where(cell => Is(cell)).Select(cell => TryRead(cell, axis: 2, out double z) ? z : double.NaN);

    /// <summary>Reads one coordinate, which is NaN for an empty point. False if it is no point, or has no such coordinate.</summary>
    public static bool TryRead(ReadOnlySpan<char> cell, int axis, out double coordinate)
    {
        coordinate = double.NaN;
        if (!Is(cell))
            return false;
        if (cell.IndexOf('(') is not (>= 0 and int open))
            return true;
        // In POINT M the third number is a measure, and no height.
        if (axis == 2 && cell[..open].TrimEnd() is [.., not ('Z' or 'z'), 'M' or 'm'])
            return false;
        ReadOnlySpan<char> numbers = cell[open..].Trim("() ");
        if (cell is not [.., ')'] || numbers.Contains(','))
            return false;
        foreach (Range word in numbers.Split(' '))
        {
            if (!numbers[word].IsEmpty && axis-- == 0)
                return Argument.TryNumber(numbers[word], out coordinate);
        }

        return false;
    }

    [GeneratedRegex(@"^(?:SRID=(?<srid>[0-9]{1,9});)?(?:MULTI)?POINT ?(?:ZM|Z|M)? ?(?:\(|EMPTY$)", RegexOptions.IgnoreCase)]
    private static partial Regex Start();
}
