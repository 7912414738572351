using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>Cancellation for long loops of short steps.</summary>
internal static class Polling
{
    /// <summary>Even at a few microseconds a step, this many take well under the 50 ms within which work should stop.</summary>
    public const int Interval = 4096;

    /// <summary>Throws if the work is cancelled, but looks only at every <see cref="Interval"/>th step.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Poll(this CancellationToken cancellation, long step)
    {
        if ((ulong)step % Interval == 0)
            cancellation.ThrowIfCancellationRequested();
    }
}
