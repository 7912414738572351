using System.Numerics;
using System.Runtime.Intrinsics;

namespace Spartan.Tests.Numerics;

public unsafe class LanesTests
{
    [Fact]
    public void A_kernel_gets_the_widest_vectors_and_allocates_nothing()
    {
        int width = 0;
        Lanes.Run(new WidthKernel(&width));
        long before = GC.GetAllocatedBytesForCurrentThread();
        Lanes.Run(new WidthKernel(&width));
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(
            Vector512.IsHardwareAccelerated ? 8
                : Vector.IsHardwareAccelerated ? Vector<double>.Count
                : 1,
            width
        );
    }

    private readonly struct WidthKernel(int* width) : ILaneKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V> => *width = V.Count;
    }
}
