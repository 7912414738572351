namespace Spartan.Service.Requests;

/// <summary>A request is malformed or invalid. Each error is a field's path, with what is wrong and what is allowed.</summary>
internal sealed class InvalidInputException(IReadOnlyList<(string Path, string Problem)> errors)
    : Exception(string.Join(' ', errors.Select(error => $"{error.Path} {error.Problem}.")))
{
    public InvalidInputException(string path, string problem)
        : this([(path, problem)]) { }

    public IReadOnlyList<(string Path, string Problem)> Errors => errors;

    /// <summary>Users' text in quotes, cut short so that an error stays small.</summary>
    public static string Quote(ReadOnlySpan<char> text) => text.Length <= 60 ? $"\"{text}\"" : $"\"{text[..57]}...\"";
}
