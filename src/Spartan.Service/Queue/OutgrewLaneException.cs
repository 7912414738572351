namespace Spartan.Service.Queue;

/// <summary>Stops a request that proves too large for its lane. It is a cancellation, so that every reader lets it pass.</summary>
internal sealed class OutgrewLaneException : OperationCanceledException;
