namespace Spartan.Service.Binding;

/// <summary>A request is malformed or invalid. Each error is a parameter's path, with what is wrong and what is allowed.</summary>
internal sealed class InvalidInputException(IReadOnlyList<(string Path, string Problem)> errors)
    : Exception(string.Join(' ', errors.Select(error => $"{error.Path} {error.Problem}.")))
{
    public InvalidInputException(string path, string problem)
        : this([(path, problem)]) { }

    public IReadOnlyList<(string Path, string Problem)> Errors => errors;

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
