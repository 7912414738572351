namespace Spartan.Service.Queue;

/// <summary>The request is fine, but there is no room for it now.</summary>
internal sealed class BusyException(string reason, string message) : Exception(message)
{
    /// <summary>One word, for the metrics.</summary>
    public string Reason => reason;
}
