namespace Spartan.Numerics;

/// <summary>
/// The unnormalised transform x_j = Σ X_k·e^(2πi·jk/n) of one line, or of a batch of 8 lines laid across the vector lanes.
/// Sizes with factors 2, 3 and 5 are transformed in place by decimation in frequency (Cooley and Tukey, 1965; Gentleman and
/// Sande, 1966), depth first so that the later passes run in cache; other sizes by Bluestein's (1970) convolution. The result is
/// left permuted (see <see cref="Positions"/>), since callers copy it out anyway.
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

    public Fft(int size, CancellationToken cancellation = default)
    {
        Size = size;
        Positions = new int[size];
        if (FastSize(size) == size)
        {
            PlanPasses(cancellation);
            return;
        }

        _convolution = new Fft((int)FastSize(2.0 * size - 1), cancellation);
        _chirp = new double[2 * size];
        for (int j = 0; j < size; j++)
        {
            cancellation.Poll(j);
            Positions[j] = j;
            (_chirp[2 * j + 1], _chirp[2 * j]) = double.SinCosPi((double)((long)j * j % (2L * size)) / size);
        }

        _filter = ChirpFilter(_convolution, cancellation);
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

    public void Transform<V>(double* data, CancellationToken cancellation = default)
        where V : unmanaged, IArithmetic<V>
    {
        if (_convolution is null)
            RunPasses<V>(data, 0, Size, cancellation);
        else
            Convolve<V>(data, _convolution, cancellation);
    }

    private static int ElementLength<V>()
        where V : unmanaged, IArithmetic<V> => typeof(V) == typeof(SingleLane) ? 2 : 2 * BatchWidth;

    /// <summary>The radix of the next pass. A length of 16 is taken as 4 × 4 and not as 8 × 2.</summary>
    private static int RadixFor(int length) =>
        length % 5 == 0 ? 5
        : length % 3 == 0 ? 3
        : length % 8 == 0 && length != 16 ? 8
        : length % 4 == 0 ? 4
        : 2;

    /// <summary>The factors e^(2πi·butterfly·leg/length) of every leg but the first, as real and imaginary parts.</summary>
    private static double[] Twiddles(int radix, int length, CancellationToken cancellation)
    {
        int span = length / radix,
            at = 0;
        double[] twiddles = new double[2 * (radix - 1) * span];
        for (int butterfly = 0; butterfly < span; butterfly++)
        {
            cancellation.Poll(butterfly);
            for (int leg = 1; leg < radix; leg++)
            {
                (twiddles[at + 1], twiddles[at]) = double.SinCosPi(2.0 * butterfly * leg / length);
                at += 2;
            }
        }

        return twiddles;
    }

    private void PlanPasses(CancellationToken cancellation)
    {
        int length = Size;
        while (length > 1)
        {
            int radix = RadixFor(length),
                span = length / radix,
                placed = Size / length;
            _passes.Add((radix, Twiddles(radix, length, cancellation)));
            // Each pass adds one digit to the digit-reversed order of the outputs.
            for (int j = placed; j < placed * radix; j++)
            {
                cancellation.Poll(j);
                Positions[j] = Positions[j - placed] + span;
            }

            length = span;
        }
    }

    /// <summary>Runs one pass over a run of elements and then finishes each leg in turn, until a run fits the cache.</summary>
    private void RunPasses<V>(double* data, int pass, int elements, CancellationToken cancellation)
        where V : unmanaged, IArithmetic<V>
    {
        if (elements <= CachedElements)
        {
            RunPassesInCache<V>(data, pass, elements);
            return;
        }

        int radix = _passes[pass].Radix,
            span = elements / radix;
        fixed (double* twiddles = _passes[pass].Twiddles)
        {
            for (int first = 0; first < span; first += Polling.Interval)
            {
                cancellation.ThrowIfCancellationRequested();
                Butterflies<V>.PartOfPass(radix, data, span, twiddles, first, Math.Min(span, first + Polling.Interval));
            }
        }

        for (int leg = 0; leg < radix; leg++)
            RunPasses<V>(data + (long)leg * span * ElementLength<V>(), pass + 1, span, cancellation);
    }

    private void RunPassesInCache<V>(double* data, int firstPass, int elements)
        where V : unmanaged, IArithmetic<V>
    {
        int length = elements;
        for (int pass = firstPass; pass < _passes.Count; pass++)
        {
            int radix = _passes[pass].Radix,
                span = length / radix;
            fixed (double* twiddles = _passes[pass].Twiddles)
                Butterflies<V>.Pass(radix, data, span, elements / length, twiddles);
            length = span;
        }
    }

    private double[] ChirpFilter(Fft convolution, CancellationToken cancellation)
    {
        int size = convolution.Size;
        double[] filter = new double[2 * size];
        for (int j = 0; j < Size; j++)
        {
            cancellation.Poll(j);
            int mirror = (size - j) % size;
            filter[2 * j] = filter[2 * mirror] = _chirp[2 * j] / size;
            filter[2 * j + 1] = filter[2 * mirror + 1] = -_chirp[2 * j + 1] / size;
        }

        fixed (double* data = filter)
            convolution.Transform<SingleLane>(data, cancellation);
        return filter;
    }

    private void Convolve<V>(double* data, Fft convolution, CancellationToken cancellation)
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
            {
                cancellation.Poll(j);
                Butterflies<V>.Multiply(data + j * element, chirp + 2L * j, data + j * element);
            }

            Bulk.Clear(data + Size * element, (size - Size) * element, cancellation);
            convolution.Transform<V>(data, cancellation);
            for (int k = 0; k < size; k++)
            {
                cancellation.Poll(k);
                Butterflies<V>.Multiply(
                    data + convolution.Positions[k] * element,
                    filter + 2L * convolution.Positions[k],
                    product + k * element
                );
            }

            convolution.Transform<V>(product, cancellation);
            // Transforming twice in one direction reverses the order.
            for (int j = 0; j < Size; j++)
            {
                cancellation.Poll(j);
                Butterflies<V>.Multiply(product + convolution.Positions[(size - j) % size] * element, chirp + 2L * j, data + j * element);
            }
        }
    }
}
