using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A periodic grid, and the layout of a real function on it with f(−r) = f(r): a covariance, or the weights of its frequencies.
/// Only x ≤ nx/2 is stored; a function that is even in each axis (any model that is not sheared) stores half of y and z too.
/// </summary>
internal sealed unsafe class Torus(Extent size, bool sheared)
{
    /// <summary>Arrays have this many finite values after their end, so that the last row can be read in whole blocks.</summary>
    public const int Slack = Numerics.Fft.BatchWidth;

    public Extent Size => size;

    public bool IsSheared => sheared;

    public Extent Stored { get; } = Extent.Of(axis => axis > 0 && sheared ? size[axis] : size[axis] / 2 + 1);

    public RealFft Fft => field ??= new RealFft(size);

    public long Length => (long)Stored.Count + Slack;

    /// <summary>The frequency or lag nearest to 0 that an index stands for.</summary>
    public int Signed(int axis, int index) => index <= size[axis] / 2 ? index : index - size[axis];

    /// <summary>How many indices of the whole torus a stored one stands for.</summary>
    public int Multiplicity(int axis, int index) => (axis > 0 && sheared) || index == 0 || 2 * index == size[axis] ? 1 : 2;

    /// <summary>Where the row at any y and z starts.</summary>
    public long RowStart(int y, int z) => ((long)Fold(2, z) * Stored.Y + Fold(1, y)) * Stored.X;

    /// <summary>
    /// The columns x = 0 and nx/2 are their own mirror images. A sheared function sampled at ±n/2 can disagree there, and a real
    /// field sees the mean of the two.
    /// </summary>
    public void Symmetrise(double* values)
    {
        for (int row = 0; sheared && row < size.Rows; row++)
        {
            (int z, int y) = Math.DivRem(row, size.Y);
            double* here = values + RowStart(y, z),
                opposite = values + RowStart(-y, -z);
            here[0] = opposite[0] = (here[0] + opposite[0]) / 2;
            if (size.X % 2 == 0)
                here[size.X / 2] = opposite[size.X / 2] = (here[size.X / 2] + opposite[size.X / 2]) / 2;
        }
    }

    /// <summary>The unnormalised Fourier transform, which takes weights to their covariance, and a covariance to its eigenvalues.</summary>
    public void Transform(double* values, double* destination, CancellationToken cancellation)
    {
        new Span<double>(values + Length - Slack, Slack).Clear();
        Fft.Transform(new Spectrum(this, values, null, 0), Stored, destination, cancellation);
    }

    /// <summary>Draws the field whose frequencies have these amplitudes, and keeps a corner of it.</summary>
    public void Draw(double* amplitudes, Noise noise, int stream, Extent kept, double* destination, CancellationToken cancellation) =>
        Fft.Transform(new Spectrum(this, amplitudes, noise, stream), kept, destination, cancellation);

    private int Fold(int axis, int index)
    {
        int wrapped = index % size[axis] + (index % size[axis] < 0 ? size[axis] : 0);
        return sheared ? wrapped : Math.Min(wrapped, size[axis] - wrapped);
    }

    /// <summary>The stored values as real coefficients, or as the amplitudes of complex noise.</summary>
    private sealed class Spectrum(Torus torus, double* values, Noise? noise, int stream) : HalfSpectrum
    {
        private const int Width = Numerics.Fft.BatchWidth;

        public override void Read(int block, int ky, double* elements)
        {
            if (WideLanes.IsSupported)
                Read<WideLanes>(block, ky, elements);
            else if (PortableLanes.IsSupported)
                Read<PortableLanes>(block, ky, elements);
            else
                Read<ScalarLanes>(block, ky, elements);
        }

        private void Read<V>(int block, int ky, double* elements)
            where V : unmanaged, ILanes<V>
        {
            Extent size = torus.Size,
                stored = torus.Stored;
            (int count, int storedCount, long stride) =
                size.Z > 1 ? (size.Z, stored.Z, (long)stored.X * stored.Y) : (size.Y, stored.Y, stored.X);
            double* column = values + torus.RowStart(ky, 0) + (long)block * Width;
            noise?.Fill(stream, (long)block * size.Rows + (long)ky * count, count, elements);
            for (int k = 0; k < count; k++, elements += 2 * Width)
            {
                double* row = column + (k < storedCount ? k : count - k) * stride;
                for (int lane = 0; lane < Width; lane += V.Count)
                {
                    V value = V.Load(row + lane);
                    (noise is null ? value : value * V.Load(elements + lane)).Store(elements + lane);
                    (noise is null ? default : value * V.Load(elements + Width + lane)).Store(elements + Width + lane);
                }
            }
        }
    }
}
