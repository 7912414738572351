using System.Text;

namespace Spartan.Service.Binding;

/// <summary>A request is malformed or invalid. Each error is a parameter's path, with what is wrong and what is allowed.</summary>
internal sealed class InvalidInputException(IReadOnlyList<(string Path, string Problem)> errors)
    : Exception(string.Join(' ', errors.Select(error => $"{error.Path} {error.Problem}.")))
{
    // The most characters of users' text that an error repeats, so that it stays small.
    private const int MaxShown = 60;

    // And the most names that it lists.
    private const int MaxListed = 30;

    public InvalidInputException(string path, string problem)
        : this([(path, problem)]) { }

    public IReadOnlyList<(string Path, string Problem)> Errors => errors;

    public static string Shorten(ReadOnlySpan<char> text) => text.Length <= MaxShown ? text.ToString() : $"{text[..(MaxShown - 3)]}...";

    public static string Quote(ReadOnlySpan<char> text) => $"\"{Shorten(text)}\"";

    public static string Quote(ReadOnlySpan<byte> utf8) => $"\"{Shorten(utf8)}\"";

    public static string QuoteAll(IReadOnlyList<string> names) =>
        string.Join(", ", names.Take(MaxListed).Select(name => Quote(name)).DefaultIfEmpty("none"))
        + (names.Count > MaxListed ? $" and {names.Count - MaxListed} more" : "");

    // A character is at most four bytes, so this many more than fill what is shown.
    public static string Shorten(ReadOnlySpan<byte> utf8) =>
        Shorten(Encoding.UTF8.GetString(utf8[..Math.Min(utf8.Length, 4 * MaxShown + 4)]));

    /// <summary>Calls the library, and reports an argument that it refuses under the path that the request has for that name.</summary>
    public static T Translate<T>(Func<string, string> pathOf, Func<T> call)
    {
        try
        {
            return call();
        }
        catch (InvalidArgumentException invalid)
        {
            throw new InvalidInputException(pathOf(invalid.ParamName!), invalid.Problem);
        }
    }
}
