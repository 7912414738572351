namespace Spartan;

/// <summary>The input is valid but has no reliable answer, such as a singular system. The message says what to change.</summary>
/// <param name="message">What went wrong and what to change.</param>
public sealed class NotComputableException(string message) : Exception(message);
