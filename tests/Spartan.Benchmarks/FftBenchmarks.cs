using BenchmarkDotNet.Attributes;
using Spartan.Numerics;

namespace Spartan.Benchmarks;

/// <summary>The whole complex-to-real 2-D transform, from a spectrum in memory to a field in memory, as FFTW's c2r.</summary>
[System.Diagnostics.CodeAnalysis.SuppressMessage("Design", "CA1001", Justification = "Cleanup frees the buffer.")]
public unsafe class FftBenchmarks
{
    private RealFft? _fft;
    private StoredSpectrum? _spectrum;
    private Scratch? _field;

    [Params(1024, 4096)]
    public int Side { get; set; }

    [GlobalSetup]
    public void Setup() =>
        (_fft, _spectrum, _field) = (new RealFft(new Extent(Side, Side, 1)), new StoredSpectrum(Side), Scratch.Zeroed((long)Side * Side));

    [GlobalCleanup]
    public void Cleanup() => _field!.Dispose();

    [Benchmark]
    public void Fft() => _fft!.Transform(_spectrum!, _fft.Size, _field!.Pointer, default);

    private sealed class StoredSpectrum : HalfSpectrum
    {
        private readonly double[] _values;
        private readonly int _blockLength;

        public StoredSpectrum(int side)
        {
            _blockLength = side * Noise.BlockSize;
            _values = new double[RealFft.BlocksFor(side) * _blockLength];
            fixed (double* values = _values)
                new PhiloxNoise(seed: 1, realization: 0).FillUniforms(0, 0, _values.Length / Noise.BlockSize, values);
        }

        public override void Read(int block, int ky, double* elements) =>
            _values.AsSpan(block * _blockLength, _blockLength).CopyTo(new Span<double>(elements, _blockLength));
    }
}
