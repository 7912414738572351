using System.Globalization;
using System.Text.RegularExpressions;

namespace Spartan.Service.Readers;

/// <summary>A workbook stores a date as a number of days, and only the format of its cell's style tells it from any other number.</summary>
internal static partial class DateStyles
{
    // An entry in a dictionary or a set that doubles.
    private const int BytesPerEntry = 64;

    /// <summary>The numbers of the styles that show a date or a time of day.</summary>
    public static HashSet<int> Read(ZipFiles zip, string? part, FileRequest request)
    {
        if (part is null)
            return [];
        using var xml = new XmlPart(zip, part);
        (Dictionary<int, bool> ownFormats, HashSet<int> dates, string section, int style) = ([], [], "", 0);
        foreach (string name in xml.Elements())
        {
            section = xml.Depth == 1 ? name : section;
            if ((section, name) is not (("numFmts", "numFmt") or ("cellXfs", "xf")))
                continue;
            request.Work.Memory.Reserve(BytesPerEntry, "Reading the workbook's styles");
            int format = int.Parse(xml["numFmtId"] ?? "0", CultureInfo.InvariantCulture);
            if (name == "numFmt")
            {
                ownFormats[format] = ShowsDate(xml["formatCode"] ?? "");
                continue;
            }

            if (ownFormats.GetValueOrDefault(format, IsBuiltInDate(format)))
                dates.Add(style);
            style++;
        }

        return dates;
    }

    // The later ones are those of East Asian languages. Format 46 is a duration, which stays a number of days.
    private static bool IsBuiltInDate(int format) => format is (>= 14 and <= 22) or (>= 27 and <= 36) or 45 or 47 or (>= 50 and <= 58);

    // Excel allows a format 255 characters.
    private static bool ShowsDate(string code) =>
        code.Length <= byte.MaxValue && !Duration().IsMatch(code) && DatePart().IsMatch(Literal().Replace(code, ""));

    [GeneratedRegex(@"\[(h+|m+|s+)\]", RegexOptions.IgnoreCase)]
    private static partial Regex Duration();

    /// <summary>Quoted and escaped text, padding, and colours and conditions in brackets.</summary>
    [GeneratedRegex(""" "[^"]*" | [\\_*]. | \[[^\]]*\] """, RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Literal();

    /// <summary>A letter of a date, in a format with no placeholder for a number's digits but those of a second's fraction.</summary>
    [GeneratedRegex(@"^[^0#?]*[ymdhs][^0#?]*(\.0+)?[^0#?]*$", RegexOptions.IgnoreCase)]
    private static partial Regex DatePart();
}
