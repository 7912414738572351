using System.Text.RegularExpressions;
using Spartan.Service.Requests;

namespace Spartan.Service.Tables;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads the numbers of one file, which must all have the same decimal mark and no thousands separators.</summary>
internal sealed partial class CsvNumbers(DecimalMark? stated, char separator)
{
    private DecimalMark? _mark = stated;

    // Semicolons separate cells just where commas are decimal.
    private bool _commaIsCertain = stated is not null || separator == ';';

    /// <summary>The first cell such as 1,234 when nothing in the file says whether that is about one or about a thousand.</summary>
    public (int Line, string Column, string Cause)? Doubt
    {
        get => _commaIsCertain ? null : field;
        private set;
    }

    /// <summary>Reads a cell, or gives the cause of refusing it.</summary>
    public string? Read(ReadOnlySpan<char> cell, int line, string column, out double number)
    {
        bool comma = cell.Contains(','),
            point = cell.Contains('.');
        bool plain = !comma && !cell.Contains('−');
        if (!JsonInput.TryNumber(plain ? cell : cell.ToString().Replace(',', '.').Replace('−', '-'), out number))
        {
            return $"{InvalidInputException.Quote(cell)} is not a finite number"
                + (Grouped().IsMatch(cell) ? ": save the table without thousands separators" : "");
        }

        if (!comma && !point)
            return null;
        if ((_mark ??= comma ? DecimalMark.Comma : DecimalMark.Point) == DecimalMark.Comma != comma)
        {
            return $"{InvalidInputException.Quote(cell)} has a {(comma ? "comma" : "point")}, but the decimal mark of this table is a "
                + $"{(comma ? "point" : "comma")}: use one mark, and no thousands separators";
        }

        if (comma && !_commaIsCertain)
        {
            _commaIsCertain = !Grouped().IsMatch(cell);
            Doubt ??= (
                line,
                column,
                $"{InvalidInputException.Quote(cell)} could hold a decimal comma or a thousands separator: "
                    + "give decimal=comma, or save the table without thousands separators"
            );
        }

        return null;
    }

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:[,.'\s][0-9]{3})+(?:[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
