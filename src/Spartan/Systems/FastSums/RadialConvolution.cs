using Spartan.Numerics;
using static Spartan.Numerics.LineBatch;

namespace Spartan.Systems;

/// <summary>
/// Convolves values on a square lattice with a function of distance, by transforms on a torus that is twice as large. Both ways go
/// through <see cref="RealFft"/>: the values fill under half of the torus along x, so they can stand as a half spectrum, and with the
/// factor (1 − i)/2 its transform is their Hartley transform (Bracewell 1983).
/// </summary>
internal sealed unsafe class RadialConvolution
{
    private readonly Extent _nodes,
        _torus;
    private readonly RealFft _fft;

    // The function's transform, which is even along every axis.
    private readonly double[] _gains;

    /// <param name="nodes">The size of the lattice.</param>
    /// <param name="function">The function.</param>
    /// <param name="step">Its argument between neighbouring nodes.</param>
    /// <param name="cancellation">Stops the work.</param>
    public RadialConvolution(Extent nodes, BatchFunction function, double step, CancellationToken cancellation)
    {
        (_nodes, _torus) = (nodes, TorusFor(nodes));
        (_fft, _gains) = (new RealFft(_torus, cancellation), new double[(int)HalfOf(_torus).Count]);
        void WriteFunction(int x, int y, int z, double* element)
        {
            double squares = Math.Pow(Math.Min(y, _torus.Y - y), 2) + Math.Pow(Math.Min(z, _torus.Z - z), 2);
            for (int lane = 0; lane < Width; lane++)
                element[lane] = step * Math.Sqrt((double)(x + lane) * (x + lane) + squares);
            function.Evaluate(element, Width);
        }

        fixed (double* gains = _gains)
            _fft.Transform(new Spectrum(_torus, int.MaxValue, WriteFunction, cancellation), HalfOf(_torus), gains, cancellation);
    }

    /// <summary>Writes the element that starts at these indices. It is 0 until then.</summary>
    private delegate void ElementWriter(int x, int y, int z, double* element);

    public static Extent TorusFor(Extent nodes) => Extent.Of(axis => (int)Fft.FastSize(2.0 * nodes[axis] - 1));

    public static double HeldBytes(Extent nodes) => sizeof(double) * HalfOf(TorusFor(nodes)).Count + RealFft.LineBytes(TorusFor(nodes));

    public static double WorkingBytes(Extent nodes) =>
        sizeof(double) * TorusFor(nodes).Count + RealFft.Bytes(TorusFor(nodes), TorusFor(nodes));

    /// <summary>Convolves in place. The values at x = 0 must be 0, since a half spectrum counts that column only once.</summary>
    public void Apply(double* values, CancellationToken cancellation)
    {
        using var hartley = new Scratch((long)_torus.Count);
        void WriteValues(int x, int y, int z, double* element)
        {
            double* row = values + ((long)z * _nodes.Y + y) * _nodes.X + x;
            for (int lane = 0; y < _nodes.Y && z < _nodes.Z && lane < Math.Min(Width, _nodes.X - x); lane++)
                (element[lane], element[Width + lane]) = (row[lane] / 2, -row[lane] / 2);
        }

        // Fourier's coefficient is the even part of Hartley's, less i times the odd part.
        void WriteProduct(int x, int y, int z, double* element)
        {
            (Extent size, Extent half, double scale) = (_torus, HalfOf(_torus), 0.5 / _torus.Count);
            double* row = hartley.Pointer + ((long)z * size.Y + y) * size.X,
                opposite = hartley.Pointer + ((long)((size.Z - z) % size.Z) * size.Y + (size.Y - y) % size.Y) * size.X;
            ReadOnlySpan<double> gains = _gains.AsSpan((Math.Min(z, size.Z - z) * half.Y + Math.Min(y, size.Y - y)) * half.X, half.X);
            for (int k = x; k < Math.Min(x + Width, half.X); k++)
            {
                (double own, double mirror, double gain) = (row[k], opposite[k == 0 ? 0 : size.X - k], scale * gains[k]);
                (element[k - x], element[Width + k - x]) = (gain * (own + mirror), gain * (mirror - own));
            }
        }

        _fft.Transform(new Spectrum(_torus, _nodes.X, WriteValues, cancellation), _torus, hartley.Pointer, cancellation);
        _fft.Transform(new Spectrum(_torus, int.MaxValue, WriteProduct, cancellation), _nodes, values, cancellation);
    }

    private static Extent HalfOf(Extent size) => new(size.X / 2 + 1, size.Y / 2 + 1, size.Z / 2 + 1);

    private sealed class Spectrum(Extent size, int columns, ElementWriter write, CancellationToken cancellation) : HalfSpectrum(columns)
    {
        public override void Read(int block, int ky, double* elements)
        {
            int count = size.Z > 1 ? size.Z : size.Y;
            Bulk.Clear(elements, (long)count * Element, cancellation);
            for (int k = 0; k < count; k++)
            {
                cancellation.Poll(k);
                write(block * Width, size.Z > 1 ? ky : k, size.Z > 1 ? k : 0, elements + (long)k * Element);
            }
        }
    }
}
