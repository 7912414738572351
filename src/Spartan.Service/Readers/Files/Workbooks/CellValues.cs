using System.Globalization;
using System.Text.RegularExpressions;

namespace Spartan.Service.Readers;

/// <summary>Gives cells as text: a number in full whatever its format shows, a date as in ISO 8601, an error as its name.</summary>
internal sealed partial class CellValues(List<string> sharedStrings, HashSet<int> dateStyles, bool countsFrom1904)
{
    // Excel takes 1900 for a leap year, so its days before this one are one out.
    private const int FirstOfMarch1900 = 61;

    private const int DaysFrom1900To1904 = 1462;

    private static readonly double LastDay = DateTime.MaxValue.Date.ToOADate();

    private bool _hasEmptyResult,
        _hasZeroResult,
        _hasOtherResult;

    /// <summary>Libraries that write formulas do not calculate them: openpyxl saves no result, and XlsxWriter saves 0.</summary>
    public bool HasUncalculatedFormulas => _hasEmptyResult || (_hasZeroResult && !_hasOtherResult);

    public string TextOf(SheetCell cell)
    {
        if (cell.IsFormula)
        {
            _hasEmptyResult |= cell is { Value: "", Type: not "str" };
            _hasZeroResult |= cell.Value == "0";
            _hasOtherResult |= cell.Value != "0";
        }

        return cell.Type switch
        {
            _ when cell.Value.Length == 0 => "",
            null or "n" => NumberText(double.Parse(cell.Value, NumberStyles.Float, CultureInfo.InvariantCulture), cell.Style),
            "s" => Unescape(sharedStrings[int.Parse(cell.Value, CultureInfo.InvariantCulture)]),
            "b" => cell.Value is "1" or "true" ? "TRUE" : "FALSE",
            _ => Unescape(cell.Value),
        };
    }

    private static string Unescape(string text) =>
        Escape()
            .Replace(text, match => $"{(char)int.Parse(match.Groups[1].ValueSpan, NumberStyles.HexNumber, CultureInfo.InvariantCulture)}");

    /// <summary>A character that XML cannot hold, such as _x000D_.</summary>
    [GeneratedRegex("_x([0-9A-Fa-f]{4})_")]
    private static partial Regex Escape();

    private string NumberText(double number, int style)
    {
        double days =
            number
            + (
                countsFrom1904 ? DaysFrom1900To1904
                : number < FirstOfMarch1900 ? 1
                : 0
            );
        if (!(dateStyles.Contains(style) && number >= 0 && days <= LastDay))
            return number.ToString("R", CultureInfo.InvariantCulture);
        DateTime moment = DateTime.FromOADate(days);
        string pattern =
            number < 1 ? "HH:mm:ss.FFF"
            : moment.TimeOfDay == TimeSpan.Zero ? "yyyy-MM-dd"
            : "yyyy-MM-ddTHH:mm:ss.FFF";
        return moment.ToString(pattern, CultureInfo.InvariantCulture);
    }
}
