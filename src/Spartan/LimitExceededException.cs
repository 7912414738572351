namespace Spartan;

/// <summary>The work is larger than a limit allows. It is thrown before the work or its allocation.</summary>
/// <param name="limit">The name of the limit.</param>
/// <param name="message">The size asked for, the size allowed and the alternative.</param>
public sealed class LimitExceededException(string limit, string message) : Exception(message)
{
    /// <summary>The name of the limit.</summary>
    public string Limit { get; } = limit;
}
