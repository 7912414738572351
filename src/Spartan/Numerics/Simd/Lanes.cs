using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>The one place that chooses the vector width.</summary>
internal static class Lanes
{
    /// <summary>
    /// Runs a kernel on the widest vectors that the processor has. The kernel is a struct and the tests are constants to the JIT,
    /// so this compiles to a direct call and allocates nothing.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Run<TKernel>(TKernel kernel)
        where TKernel : struct, ILaneKernel
    {
        if (WideLanes.IsSupported)
            kernel.Run<WideLanes>();
        else if (PortableLanes.IsSupported)
            kernel.Run<PortableLanes>();
        else
            kernel.Run<ScalarLanes>();
    }
}
