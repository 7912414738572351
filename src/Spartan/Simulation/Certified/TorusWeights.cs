using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A plan's array on a torus, uninitialised but for its slack. It is pooled native memory, because the page faults of a fresh managed
/// array took a sixth of a field's time. Whoever knows that a plan is finished with disposes of it; otherwise the collector does.
/// </summary>
internal sealed unsafe class TorusWeights : IDisposable
{
    // Telling the collector of native memory makes it run, which takes milliseconds. So it is told only once so much is held in all.
    private const long UntoldBytes = 64 << 20;

    private static long _heldBytes;

    private readonly Scratch? _values;
    private readonly bool _isTold;

    public TorusWeights(Torus torus)
    {
        _values = new Scratch(torus.Length);
        new Span<double>(Pointer + torus.Length - Torus.Slack, Torus.Slack).Clear();
        _isTold = Interlocked.Add(ref _heldBytes, 8 * _values.Length) > UntoldBytes;
        if (_isTold)
            GC.AddMemoryPressure(8 * _values.Length);
    }

    ~TorusWeights() => Free();

    /// <summary>Valid only while this object is kept alive.</summary>
    public double* Pointer => _values!.Pointer;

    public void Dispose()
    {
        Free();
        GC.SuppressFinalize(this);
    }

    private void Free()
    {
        if (_values is null || _values.Pointer is null)
            return;
        _values.Dispose();
        Interlocked.Add(ref _heldBytes, -8 * _values.Length);
        if (_isTold)
            GC.RemoveMemoryPressure(8 * _values.Length);
    }
}
