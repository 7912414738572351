using System.Buffers;
using System.Runtime.InteropServices;

namespace Spartan.Service.Readers;

/// <summary>Memory seen as another type, as <see cref="MemoryMarshal"/> does for spans, so that a body is used where it lies.</summary>
internal sealed class MemoryCast<TFrom, TTo>(Memory<TFrom> source) : MemoryManager<TTo>
    where TFrom : unmanaged
    where TTo : unmanaged
{
    public static Memory<TTo> Of(Memory<TFrom> source) => new MemoryCast<TFrom, TTo>(source).Memory;

    public override Span<TTo> GetSpan() => MemoryMarshal.Cast<TFrom, TTo>(source.Span);

    public override MemoryHandle Pin(int elementIndex = 0) => throw new NotSupportedException("Pin the span instead.");

    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}
