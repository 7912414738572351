namespace Spartan;

/// <summary>
/// An argument error that keeps its problem apart from its name, so that a host can report it under the user's own field.
/// </summary>
internal sealed class InvalidArgumentException(string name, string problem) : ArgumentException($"{name} {problem}.", name)
{
    public string Problem => problem;
}
