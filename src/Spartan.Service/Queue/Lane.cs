namespace Spartan.Service.Queue;

/// <summary>The lanes of the queue, quickest first. Each has its own workers, so work never waits behind that of a slower lane.</summary>
internal enum Lane
{
    /// <summary>Reads and checks a request with a small body, and answers it if that takes only milliseconds.</summary>
    Light,

    /// <summary>Work of a fraction of a second, such as a tile.</summary>
    Short,
    Long,
}
