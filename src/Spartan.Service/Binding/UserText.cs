using System.Text;

namespace Spartan.Service.Binding;

/// <summary>Repeats a user's own text in an error, a warning or a preview, cut short so that the answer stays small.</summary>
internal static class UserText
{
    private const int MaxCharacters = 60;
    private const int MaxNames = 30;
    private const string Ellipsis = "...";

    // A character is at most four bytes, so these hold one more than is shown, and a text that was cut here gets its ellipsis.
    private const int MaxUtf8Bytes = 4 * (MaxCharacters + 1);

    public static string Shorten(ReadOnlySpan<char> text) =>
        text.Length <= MaxCharacters ? text.ToString() : $"{text[..(MaxCharacters - Ellipsis.Length)]}{Ellipsis}";

    public static string Shorten(ReadOnlySpan<byte> utf8) => Shorten(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, MaxUtf8Bytes)]));

    public static string Quote(ReadOnlySpan<char> text) => $"\"{Shorten(text)}\"";

    public static string Quote(ReadOnlySpan<byte> utf8) => $"\"{Shorten(utf8)}\"";

    public static string QuoteAll(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MaxNames).Select(name => Quote(name)).DefaultIfEmpty("none"))
        + (names.Count > MaxNames ? $" and {names.Count - MaxNames} more" : "");
}
