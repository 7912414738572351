using System.Text.RegularExpressions;

namespace Spartan.Service.Readers;

/// <summary>A reference system that a file gives in words.</summary>
internal static partial class CrsText
{
    /// <summary>The text, or null if it is one of the stand-ins that programs write when the system is not known.</summary>
    public static string? IfDefined(string? text) => text is null || Undefined().IsMatch(text.Trim()) ? null : text.Trim();

    /// <summary>The system in the .prj that has the same name as a file.</summary>
    public static string? Beside(string name, ZipFiles zip) => IfDefined(zip.ReadNote(Path.ChangeExtension(name, ".prj")));

    [GeneratedRegex("""^(undefined)?$|^\w+\["(GCS_)?Undefined[ _]""", RegexOptions.IgnoreCase)]
    private static partial Regex Undefined();
}
