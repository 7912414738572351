namespace Spartan.Tests.Numerics;

/// <summary>Tests that measure the whole process's memory, so no other test may run beside them.</summary>
[CollectionDefinition(nameof(RunAlone), DisableParallelization = true)]
public class RunAlone
{
    /// <summary>
    /// Lets the collector free the plans that earlier tests left, so that the native bytes then change only by a test's own work.
    /// </summary>
    internal static long SettledNativeBytes()
    {
        GC.Collect();
        GC.WaitForPendingFinalizers();
        return Scratch.LiveBytes;
    }
}
