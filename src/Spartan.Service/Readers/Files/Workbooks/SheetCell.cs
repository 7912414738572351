using System.Globalization;

namespace Spartan.Service.Readers;

/// <summary>A cell as a sheet stores it. Rows and columns count from 1, and the value of a formula is its saved result.</summary>
internal readonly record struct SheetCell(int Row, int Column, string? Type, int Style, string Value, bool IsFormula)
{
    private const int Letters = 26;

    /// <summary>The cells that hold a value or a formula. Those with only a format often reach far beyond the table.</summary>
    public static IEnumerable<SheetCell> ReadAll(ZipFiles zip, string part)
    {
        using var xml = new XmlPart(zip, part);
        // A row or a cell that does not say where it is follows the one before.
        (int row, int column) = (0, 0);
        foreach (string name in xml.Elements())
        {
            if (name == "row" && xml.Depth == 2)
                (row, column) = (xml["r"] is { } number ? int.Parse(number, CultureInfo.InvariantCulture) : checked(row + 1), 0);
            if (name != "c")
                continue;
            column = xml["r"] is { } reference ? ColumnOf(reference) : checked(column + 1);
            SheetCell cell = Read(xml, row, column);
            if (cell.Value.Length > 0 || cell.IsFormula)
                yield return cell;
        }
    }

    private static SheetCell Read(XmlPart xml, int row, int column)
    {
        var cell = new SheetCell(row, column, xml["t"], int.Parse(xml["s"] ?? "0", CultureInfo.InvariantCulture), "", IsFormula: false);
        for (int depth = xml.Depth; xml.NextWithin(depth); )
        {
            if (xml.Name is "v" or "is")
                cell = cell with { Value = xml.ReadText() };
            else if (xml.Name == "f")
                cell = cell with { IsFormula = true };
        }

        return cell;
    }

    /// <summary>The column of a reference such as AB12.</summary>
    private static int ColumnOf(string reference)
    {
        int column = 0;
        for (int i = 0; char.IsAsciiLetterUpper(reference[i]); i++)
            column = checked(column * Letters + reference[i] - 'A' + 1);
        return column > 0 ? column : throw new InvalidDataException();
    }
}
