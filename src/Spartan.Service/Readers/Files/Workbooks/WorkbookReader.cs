using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>
/// One sheet of an xlsx workbook (ECMA-376, part 1), as delimited text. ExcelDataReader is not used: it gives an error cell as an
/// empty one, and what it unpacks and allocates cannot be counted or cancelled.
/// </summary>
internal sealed class WorkbookReader(ZipFiles zip, FileRequest request)
{
    public const string MainPart = "xl/workbook.xml";

    // A string's header and its place in a list that doubles, with room for a small record around it.
    private const int BytesPerString = 64;

    private readonly List<(string Name, string Part, bool IsVisible)> _sheets = [];
    private readonly Dictionary<string, (string Type, string Part)> _related = [];
    private bool _countsFrom1904;

    public static DelimitedText Open(ZipFiles zip, FileRequest request) =>
        request.Read("xlsx workbook", new WorkbookReader(zip, request).Open);

    private DelimitedText Open()
    {
        request.Work.Memory.Reserve(XmlPart.WorkingBytes, "Reading the workbook");
        ReadRelationships();
        ReadSheetList();
        string[] names = [.. _sheets.Select(sheet => sheet.Name)];
        int? named = request.FindSheet(names);
        int[] filled = [.. (named is { } one ? [one] : Enumerable.Range(0, names.Length)).Where(HasCells)];
        if (filled.Length == 0)
        {
            throw request.Refuse(
                named is null
                    ? "is a workbook with no cells"
                    : $"has no cells in its sheet {UserText.Quote(names[named.Value])}: choose another with {request.SheetParameter}"
            );
        }

        int chosen = named ?? filled.FirstOrDefault(sheet => _sheets[sheet].IsVisible, -1);
        string others = UserText.QuoteAll([.. filled.Where(sheet => sheet != chosen).Select(sheet => names[sheet])]);
        if (chosen < 0)
            throw request.Refuse($"is a workbook with cells only in the hidden sheets {others}: choose one with {request.SheetParameter}");

        var values = new CellValues(ReadSharedStrings(), DateStyles.Read(zip, PartOf("styles"), request), _countsFrom1904);
        var text = new SheetText(request);
        foreach (SheetCell cell in SheetCell.ReadAll(zip, _sheets[chosen].Part))
            text.Add(cell.Row, cell.Column, values.TextOf(cell));

        List<string> warnings = [];
        if (filled.Length > 1)
        {
            warnings.Add(
                $"{request.Path} was read from its sheet {UserText.Quote(names[chosen])}, "
                    + $"and also has cells in {others}. Choose with {request.SheetParameter}."
            );
        }

        if (values.HasUncalculatedFormulas)
        {
            warnings.Add(
                $"{request.Path} has formulas whose saved results are empty or all 0. "
                    + "To have them calculated, open it in a spreadsheet and save it."
            );
        }

        return new DelimitedText(text.ToUtf8())
        {
            IsFromWorkbook = true,
            Sheets = new(names, names[chosen]),
            Warnings = [.. warnings],
        };
    }

    private bool HasCells(int sheet) => SheetCell.ReadAll(zip, _sheets[sheet].Part).Any(cell => cell.Value.Length > 0);

    private string? PartOf(string type) =>
        _related
            .Values.Where(part => part.Type.EndsWith($"/{type}", StringComparison.Ordinal))
            .Select(part => part.Part)
            .FirstOrDefault(zip.Has);

    private void ReadRelationships()
    {
        using var xml = new XmlPart(zip, "xl/_rels/workbook.xml.rels");
        foreach (string _ in xml.Elements().Where(name => name == "Relationship"))
        {
            string target = Keep(xml["Target"]);
            _related[Keep(xml["Id"])] = (Keep(xml["Type"]), Keep(target.StartsWith('/') ? target[1..] : $"xl/{target}"));
        }
    }

    private void ReadSheetList()
    {
        using var xml = new XmlPart(zip, MainPart);
        foreach (string name in xml.Elements())
        {
            if (name == "workbookPr" && xml["date1904"] is "1" or "true")
                _countsFrom1904 = true;
            // A module of macros is listed as a sheet that has no part.
            if (name != "sheet" || xml.Relationship is not { Length: > 0 } id)
                continue;
            string part = _related.GetValueOrDefault(id).Part ?? throw new InvalidDataException();
            _sheets.Add((Keep(xml["name"]), part, xml["state"] is null or "visible"));
        }
    }

    private List<string> ReadSharedStrings()
    {
        if (PartOf("sharedStrings") is not { } part)
            return [];
        using var xml = new XmlPart(zip, part);
        return [.. xml.Elements().Where(name => name == "si").Select(_ => Keep(xml.ReadText()))];
    }

    private string Keep(string? text)
    {
        request.Work.Memory.Reserve(
            BytesPerString + sizeof(char) * (text ?? throw new InvalidDataException()).Length,
            "Reading the workbook's text"
        );
        return text;
    }
}
