namespace Spartan.Numerics;

/// <summary>A call, with its arguments, that waits for <see cref="Lanes.Run"/> to choose its vector type.</summary>
internal interface ILaneKernel
{
    void Run<V>()
        where V : unmanaged, ILanes<V>;
}
