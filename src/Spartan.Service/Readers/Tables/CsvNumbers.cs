using System.Text.RegularExpressions;
using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum ThousandsMark
{
    Comma,
    Point,
    Space,
}

/// <summary>How a file writes its numbers, as far as the user has said.</summary>
internal readonly record struct NumberStyle(DecimalMark? Decimal, ThousandsMark? Thousands = null)
{
    /// <summary>A comma or a point between thousands leaves the other for decimals.</summary>
    public DecimalMark? ImpliedDecimal =>
        Thousands switch
        {
            ThousandsMark.Comma => DecimalMark.Point,
            ThousandsMark.Point => DecimalMark.Comma,
            _ => Decimal,
        };
}

/// <summary>Reads the numbers of one file, which must all have the same decimal mark, and no thousands mark unless it is stated.</summary>
internal sealed partial class CsvNumbers(NumberStyle style, char separator)
{
    private DecimalMark? _mark = style.ImpliedDecimal;
    private bool _isCertain = style != default;
    private (int Line, string Column, string Cell) _firstMarked;

    /// <summary>
    /// The cause of refusing a table in which every mark that was read could be decimal or could part thousands, as in 1,234; else null.
    /// A point is believed to be decimal, and so is a comma between semicolons, unless other cells of the table show the other mark.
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
            $"{UserText.Quote(_firstMarked.Cell)} could hold a decimal {name} or a thousands separator: "
                + $"give decimal={name}, or thousands={name}"
        );
    }

    /// <summary>
    /// A warning, where the usual mark was believed on no evidence, and there is a sign against it: points between semicolons, or a
    /// column in which cells such as 1.022 stand among whole numbers such as 640.
    /// </summary>
    public string? Suspicion(IEnumerable<double[]> columns)
    {
        if (_isCertain || _mark is not { } mark || !((separator == ';' && mark == DecimalMark.Point) || columns.Any(IsMixed)))
            return null;
        string name = Parameter.KeywordOf(mark);
        return $"{UserText.Quote(_firstMarked.Cell)} in row {_firstMarked.Line} was read as having a decimal {name}, but it may mark "
            + $"thousands. Give thousands={name} if it does, or else decimal={name}.";
    }

    /// <summary>Whether a cell is one number in some style, and not several.</summary>
    public static bool CouldBeOne(ReadOnlySpan<char> cell) =>
        TryParse(cell, out _) || (cell.Length <= CsvRows.MaxCellLength && !cell.Contains(' ') && Grouped().IsMatch(cell));

    public static bool HasFortranExponent(ReadOnlySpan<char> cell) =>
        cell is [.., >= '0' and <= '9', 'D', '+' or '-', >= '0' and <= '9', >= '0' and <= '9'];

    /// <summary>Reads a cell, or gives the cause of refusing it.</summary>
    public string? Read(ReadOnlySpan<char> cell, int line, string column, out double number)
    {
        cell = style.Thousands is { } thousands ? WithoutMarks(cell, thousands) : cell;
        bool comma = cell.Contains(','),
            point = cell.Contains('.');
        if (!TryParse(cell, out number))
        {
            return Grouped().IsMatch(cell)
                ? $"{UserText.Quote(cell)} is not a finite number: give thousands as comma, point or space"
                : MissingValues.NotANumber(cell);
        }

        if (!comma && !point)
            return null;
        DecimalMark mark = comma ? DecimalMark.Comma : DecimalMark.Point;
        _mark ??= mark;
        if (mark != _mark)
        {
            return $"{UserText.Quote(cell)} has a {(comma ? "comma" : "point")}, but the decimal mark of this table is a "
                + $"{(comma ? "point" : "comma")}: use one mark, or give thousands if the other marks those";
        }

        if (_firstMarked.Line == 0)
            _firstMarked = (line, column, cell.ToString());
        _isCertain = _isCertain || !Grouped().IsMatch(cell);
        return null;
    }

    /// <summary>Whether a whole number, too small for a thousands mark, is far above the mean of the numbers that have a mark.</summary>
    private static bool IsMixed(double[] column)
    {
        const double FarAbove = 10;
        double meanOfMarked = column
            .Where(value => !double.IsInteger(value) && !double.IsNaN(value))
            .Select(Math.Abs)
            .DefaultIfEmpty(double.NaN)
            .Average();
        return column.Any(value => double.IsInteger(value) && Math.Abs(value) > FarAbove * meanOfMarked && Math.Abs(value) < 1000);
    }

    /// <summary>Reads a number with either decimal mark, with the minus sign that word processors put in, or as Fortran writes it.</summary>
    private static bool TryParse(ReadOnlySpan<char> cell, out double number)
    {
        number = 0;
        return cell.Length <= CsvRows.MaxCellLength
            && (
                Argument.TryNumber(cell, out number)
                || ((cell.ContainsAny(',', '−') || HasFortranExponent(cell)) && Argument.TryNumber(Respelt(cell), out number))
            );
    }

    /// <summary>Marks are dropped only where they stand between threes, so that 1,5 is still refused and never read as 15.</summary>
    private static ReadOnlySpan<char> WithoutMarks(ReadOnlySpan<char> cell, ThousandsMark thousands)
    {
        if (cell.Length > CsvRows.MaxCellLength || Grouped().Match(cell.ToString()) is not { Success: true } match)
            return cell;
        bool IsMark(char character) =>
            thousands == ThousandsMark.Space
                ? char.IsWhiteSpace(character) || character == '\''
                : character == (thousands == ThousandsMark.Comma ? ',' : '.');
        Group fraction = match.Groups["fraction"];
        return fraction.Success && IsMark(fraction.Value[0]) ? cell : string.Concat(match.Value.Where(character => !IsMark(character)));
    }

    private static string Respelt(ReadOnlySpan<char> cell) => cell.ToString().Replace(',', '.').Replace('−', '-').Replace('D', 'E');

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

    [GeneratedRegex(@"^[-+−]?[1-9][0-9]{0,2}(?:[,.'\s][0-9]{3})+(?<fraction>[.,][0-9]+)?$")]
    private static partial Regex Grouped();
}
