using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A periodic grid, and the layout of a real function on it with f(−r) = f(r): a covariance, or the weights of its frequencies.
/// Only x ≤ nx/2 is stored; a function that is even in each axis (any model that is not sheared) stores half of y and z too.
/// </summary>
internal sealed unsafe class Torus(Extent size, bool sheared)
{
    /// <summary>Arrays have this many finite values after their end, so that the last row can be read in whole blocks.</summary>
    public const int Slack = Fft.BatchWidth;

    /// <summary>Keeps the indices of a torus, and of a table of its lags, within an int.</summary>
    public const double MaxElements = 1 << 30;

    private RealFft? _fft;

    public Extent Size => size;

    public bool IsSheared => sheared;

    public Extent Stored { get; } = Extent.Of(axis => axis > 0 && sheared ? size[axis] : size[axis] / 2 + 1);

    public long Length => (long)Stored.Count + Slack;

    /// <summary>The memory that <see cref="Transform"/> works in.</summary>
    public double TransformBytes => IsEvenInRows ? RealFft.LineBytes(size) : RealFft.Bytes(size, Stored);

    private bool IsEvenInRows => !sheared && size.Rows > 1;

    /// <summary>The smallest torus with at least these sizes that is quick to transform, or null if it is too large to index.</summary>
    public static Torus? AtLeast(Func<int, double> minSize, bool sheared)
    {
        double[] sizes = [.. Enumerable.Range(0, 3).Select(axis => Fft.FastSize(Math.Min(minSize(axis), 2 * MaxElements)))];
        return sizes[0] * sizes[1] * sizes[2] > MaxElements ? null : new Torus(Extent.Of(axis => (int)sizes[axis]), sheared);
    }

    /// <summary>The frequency or lag nearest to 0 that an index stands for.</summary>
    public int Signed(int axis, int index) => index <= size[axis] / 2 ? index : index - size[axis];

    /// <summary>The length of the short way round, for a lag of any size.</summary>
    public int Shortest(int axis, int lag) => Math.Abs(Signed(axis, Math.Abs(lag) % size[axis]));

    /// <summary>How many indices of the whole torus a stored one stands for.</summary>
    public int Multiplicity(int axis, int index) => (axis > 0 && sheared) || index == 0 || 2 * index == size[axis] ? 1 : 2;

    /// <summary>Where the row at any y and z starts.</summary>
    public long RowStart(int y, int z) => ((long)StoredIndex(2, z) * Stored.Y + StoredIndex(1, y)) * Stored.X;

    /// <summary>Copies a function's values from one x onwards. Those beyond nx/2 are stored at the opposite lag.</summary>
    public void ReadRow(double* values, int firstX, int y, int z, Span<double> destination)
    {
        int direct = Math.Clamp(Stored.X - firstX, 0, destination.Length),
            lastX = firstX + destination.Length - 1;
        new Span<double>(values + RowStart(y, z) + firstX, direct).CopyTo(destination);
        Span<double> mirrored = destination[direct..];
        new Span<double>(values + RowStart(-y, -z) + size.X - lastX, mirrored.Length).CopyTo(mirrored);
        mirrored.Reverse();
    }

    /// <summary>
    /// The columns x = 0 and nx/2 are their own mirror images. A sheared function sampled at ±n/2 can disagree there, and a real
    /// field sees the mean of the two.
    /// </summary>
    public void Symmetrise(double* values, CancellationToken cancellation)
    {
        if (!sheared)
            return;
        for (int row = 0; row < size.Rows; row++)
        {
            cancellation.Poll(row);
            (int z, int y) = Math.DivRem(row, size.Y);
            double* here = values + RowStart(y, z),
                opposite = values + RowStart(-y, -z);
            here[0] = opposite[0] = (here[0] + opposite[0]) / 2;
            if (size.X % 2 == 0)
                here[size.X / 2] = opposite[size.X / 2] = (here[size.X / 2] + opposite[size.X / 2]) / 2;
        }
    }

    /// <summary>
    /// The unnormalised Fourier transform, in place, of values that are 0 from so many columns on. It takes weights to their covariance,
    /// and a covariance to its eigenvalues.
    /// </summary>
    public void Transform(double* values, int columns, CancellationToken cancellation)
    {
        new Span<double>(values + Length - Slack, Slack).Clear();
        RealFft fft = PlannedFft(cancellation);
        if (IsEvenInRows)
            fft.Even.Transform(values, columns, cancellation);
        else
            fft.Transform(new TorusSpectrum(this, values, columns, noise: null, stream: 0, cancellation), Stored, values, cancellation);
    }

    /// <summary>Draws the field whose frequencies have these amplitudes, and keeps a corner of it.</summary>
    public void Draw(
        double* amplitudes,
        int columns,
        Noise noise,
        int stream,
        Extent kept,
        double* destination,
        CancellationToken cancellation
    ) =>
        PlannedFft(cancellation)
            .Transform(new TorusSpectrum(this, amplitudes, columns, noise, stream, cancellation), kept, destination, cancellation);

    // Most tori are only costed, so the transform is planned when it is first needed.
    private RealFft PlannedFft(CancellationToken cancellation) => _fft ??= new RealFft(size, cancellation);

    private int StoredIndex(int axis, int index)
    {
        int wrapped = index % size[axis] + (index % size[axis] < 0 ? size[axis] : 0);
        return sheared ? wrapped : Math.Min(wrapped, size[axis] - wrapped);
    }
}
