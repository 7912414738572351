namespace Spartan.Numerics;

/// <summary>
/// The unnormalised transform x_j = Σ X_k·e^(2πi·jk/n) of one line, or of a batch of 8 lines laid across the vector lanes.
/// Sizes with factors 2, 3 and 5 are transformed in place, depth first so that the later passes run in cache; other sizes by
/// Bluestein's convolution. The result is left permuted (see <see cref="Positions"/>), since callers copy it out anyway.
/// </summary>
internal sealed unsafe class Fft
{
    public const int BatchWidth = 8;

    // 256 elements of a batch are 32 KB, which fits the first-level cache.
    private const int CachedElements = 256;

    private readonly List<(int Radix, double[] Twiddles)> _passes = [];
    private readonly Fft? _convolution;
    private readonly double[] _chirp = [],
        _filter = [];

    public Fft(int size)
    {
        Size = size;
        Positions = new int[size];
        if (FastSize(size) == size)
        {
            PlanPasses();
            return;
        }

        _convolution = new Fft((int)FastSize(2.0 * size - 1));
        _chirp = new double[2 * size];
        for (int j = 0; j < size; j++)
        {
            Positions[j] = j;
            (_chirp[2 * j + 1], _chirp[2 * j]) = double.SinCosPi((double)((long)j * j % (2L * size)) / size);
        }

        _filter = ChirpFilter(_convolution);
    }

    public int Size { get; }

    /// <summary>The element at which each output is left.</summary>
    public int[] Positions { get; }

    /// <summary>The least size with factors 2, 3 and 5 only that is at least the one given.</summary>
    public static double FastSize(double minimum)
    {
        double best = double.PositiveInfinity;
        for (double fives = 1; fives < Math.Min(best, 1e12); fives *= 5)
        {
            for (double odd = fives; odd < Math.Min(best, 1e12); odd *= 3)
            {
                double size = odd;
                while (size < minimum)
                    size *= 2;
                best = Math.Min(best, size);
            }
        }

        return best;
    }

    /// <summary>The elements that a buffer must have room for.</summary>
    public static double BufferElements(double size) => FastSize(size) == size ? size : 2 * FastSize(2 * size - 1);

    public void Transform<V>(double* data)
        where V : unmanaged, IArithmetic<V>
    {
        if (_convolution is null)
            RunPasses<V>(data, 0, Size);
        else
            Convolve<V>(data, _convolution);
    }

    private static int ElementLength<V>()
        where V : unmanaged, IArithmetic<V> => typeof(V) == typeof(SingleLane) ? 2 : 2 * BatchWidth;

    private void PlanPasses()
    {
        for (int length = Size, placed = 1; length > 1; )
        {
            int radix =
                length % 5 == 0 ? 5
                : length % 3 == 0 ? 3
                : length % 8 == 0 && length != 16 ? 8
                : length % 4 == 0 ? 4
                : 2;
            int span = length / radix;
            double[] twiddles = new double[2 * (radix - 1) * span];
            for (int j = 0, at = 0; j < span; j++)
            {
                for (int leg = 1; leg < radix; leg++, at += 2)
                    (twiddles[at + 1], twiddles[at]) = double.SinCosPi(2.0 * j * leg / length);
            }

            for (int j = placed; j < placed * radix; j++)
                Positions[j] = Positions[j - placed] + span;
            _passes.Add((radix, twiddles));
            (length, placed) = (span, placed * radix);
        }
    }

    private void RunPasses<V>(double* data, int firstPass, int elements)
        where V : unmanaged, IArithmetic<V>
    {
        for (int pass = firstPass, length = elements; pass < _passes.Count; pass++)
        {
            int radix = _passes[pass].Radix,
                span = length / radix;
            fixed (double* twiddles = _passes[pass].Twiddles)
                Butterflies<V>.Pass(radix, data, span, elements / length, twiddles);
            if (length > CachedElements)
            {
                for (int leg = 0; leg < radix; leg++)
                    RunPasses<V>(data + (long)leg * span * ElementLength<V>(), pass + 1, span);
                return;
            }

            length = span;
        }
    }

    private double[] ChirpFilter(Fft convolution)
    {
        int size = convolution.Size;
        double[] filter = new double[2 * size];
        for (int j = 0; j < Size; j++)
        {
            int mirror = (size - j) % size;
            filter[2 * j] = filter[2 * mirror] = _chirp[2 * j] / size;
            filter[2 * j + 1] = filter[2 * mirror + 1] = -_chirp[2 * j + 1] / size;
        }

        fixed (double* data = filter)
            convolution.Transform<SingleLane>(data);
        return filter;
    }

    private void Convolve<V>(double* data, Fft convolution)
        where V : unmanaged, IArithmetic<V>
    {
        long element = ElementLength<V>();
        int size = convolution.Size;
        double* product = data + size * element;
        fixed (
            double* chirp = _chirp,
                filter = _filter
        )
        {
            for (int j = 0; j < Size; j++)
                Butterflies<V>.Multiply(data + j * element, chirp + 2L * j, data + j * element);
            new Span<double>(data + Size * element, checked((int)((size - Size) * element))).Clear();
            convolution.Transform<V>(data);
            for (int k = 0; k < size; k++)
            {
                Butterflies<V>.Multiply(
                    data + convolution.Positions[k] * element,
                    filter + 2L * convolution.Positions[k],
                    product + k * element
                );
            }

            convolution.Transform<V>(product);
            // Transforming twice in one direction reverses the order.
            for (int j = 0; j < Size; j++)
                Butterflies<V>.Multiply(product + convolution.Positions[(size - j) % size] * element, chirp + 2L * j, data + j * element);
        }
    }
}
