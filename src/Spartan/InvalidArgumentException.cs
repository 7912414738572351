namespace Spartan;

/// <summary>An argument is invalid. The problem is kept apart from the name, so that a host can report it under its own name.</summary>
/// <param name="name">The argument's name or path, such as <c>components[0].range</c>.</param>
/// <param name="problem">What is wrong and what is allowed, as the rest of a sentence that starts with the name.</param>
public sealed class InvalidArgumentException(string name, string problem) : ArgumentException($"{name} {problem}.", name)
{
    /// <summary>What is wrong and what is allowed, such as "must be above 0, but is -1".</summary>
    public string Problem => problem;
}
