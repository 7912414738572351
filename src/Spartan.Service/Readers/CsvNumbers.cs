using System.Text.RegularExpressions;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

internal enum DecimalMark
{
    Point,
    Comma,
}

/// <summary>Reads the numbers of one file, which must all have the same decimal mark and no thousands separators.</summary>
internal sealed partial class CsvNumbers(DecimalMark? stated, char separator)
{
    private DecimalMark? _mark = stated;
    private bool _isCertain = stated is not null;
    private (int Line, string Column, string Cell) _firstMarked;

    /// <summary>
    /// The first cell such as 1,234, if no cell that was read tells about one from about a thousand. The usual mark, which is a comma
    /// only between semicolons, is then believed unless the table's other cells show the other one.
    /// </summary>
    public (int Line, string Column, string Cause)? Doubt(CsvRows rows)
    {
        if (_isCertain || _mark is not { } mark)
            return null;
        bool isUsual = mark == DecimalMark.Point || separator == ';';
        if (isUsual && !HasDecimal(rows, mark == DecimalMark.Point ? ',' : '.'))
            return null;
        string name = Parameter.KeywordOf(mark);
        return (
            _firstMarked.Line,
            _firstMarked.Column,
            $"{InvalidInputException.Quote(_firstMarked.Cell)} could hold a decimal {name} or a thousands separator: "
                + $"give decimal={name}, or save the table without thousands separators"
        );
    }

    /// <summary>Reads a cell, or gives the cause of refusing it.</summary>
    public string? Read(ReadOnlySpan<char> cell, int line, string column, out double number)
    {
        bool comma = cell.Contains(','),
            point = cell.Contains('.');
        if (!TryParse(cell, out number))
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

        if (_firstMarked.Line == 0)
            _firstMarked = (line, column, cell.ToString());
        _isCertain = _isCertain || !Grouped().IsMatch(cell);
        return null;
    }

    /// <summary>Reads a number with either decimal mark, and with the minus sign that word processors put in.</summary>
    private static bool TryParse(ReadOnlySpan<char> cell, out double number)
    {
        number = 0;
        return cell.Length <= CsvRows.MaxCellLength
            && Argument.TryNumber(cell.ContainsAny(',', '−') ? cell.ToString().Replace(',', '.').Replace('−', '-') : cell, out number);
    }

    private static bool HasDecimal(CsvRows rows, char mark)
    {
        while (rows.MoveNext())
        {
            for (int i = 0; i < rows.Count; i++)
            {
                if (rows[i].Contains(mark) && TryParse(rows[i], out _) && !Grouped().IsMatch(rows[i]))
                {
                    return true;
                }
            }
        }

        return false;
    }

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:[,.'\s][0-9]{3})+(?:[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
