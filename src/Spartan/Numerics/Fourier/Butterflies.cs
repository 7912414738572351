using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>
/// One in-place decimation-in-frequency pass of each radix, with the sign e^(+2πi·jk/n). An element is `width` real parts
/// followed by `width` imaginary parts, one for each line of the batch; `span` is the number of elements between a butterfly's legs.
/// </summary>
internal static unsafe class Butterflies<V>
    where V : unmanaged, IArithmetic<V>
{
    private static int Width => typeof(V) == typeof(SingleLane) ? 1 : Fft.BatchWidth;

    /// <summary>Every butterfly of several consecutive groups.</summary>
    public static void Pass(int radix, double* data, int span, int groups, double* twiddles) =>
        Run(radix, new Walk(radix, data, span, groups, twiddles, first: 0, end: span));

    /// <summary>The butterflies of one group from the first up to the end, so that a long pass can be done in pieces.</summary>
    public static void PartOfPass(int radix, double* data, int span, double* twiddles, int first, int end) =>
        Run(radix, new Walk(radix, data, span, groups: 1, twiddles, first, end));

    /// <summary>destination = source · (factor[0] + i·factor[1]), for one element.</summary>
    public static void Multiply(double* source, double* factor, double* destination)
    {
        for (int lane = 0; lane < Width; lane += V.Count)
            Pair.Load(source + lane).Times(factor).Store(destination + lane);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run(int radix, Walk walk)
    {
        switch (radix)
        {
            case 2:
                Radix2(walk);
                break;
            case 3:
                Radix3(walk);
                break;
            case 4:
                Radix4(walk);
                break;
            case 5:
                Radix5(walk);
                break;
            default:
                Radix8(walk);
                break;
        }
    }

    private static void Radix2(Walk walk)
    {
        long leg = walk.Leg;
        while (walk.Next(out double* x, out double* twiddles))
        {
            Pair a = Pair.Load(x),
                b = Pair.Load(x + leg);
            (a + b).Store(x);
            (a - b).StoreLeg(1, x, leg, twiddles);
        }
    }

    private static void Radix3(Walk walk)
    {
        long leg = walk.Leg;
        while (walk.Next(out double* x, out double* twiddles))
        {
            Pair a = Pair.Load(x),
                b = Pair.Load(x + leg),
                c = Pair.Load(x + 2 * leg);
            Pair sum = b + c,
                even = a.Plus(-0.5, sum),
                odd = 0.8660254037844386 * (b - c);
            (a + sum).Store(x);
            even.PlusI(odd).StoreLeg(1, x, leg, twiddles);
            even.MinusI(odd).StoreLeg(2, x, leg, twiddles);
        }
    }

    private static void Radix4(Walk walk)
    {
        long leg = walk.Leg;
        while (walk.Next(out double* x, out double* twiddles))
        {
            Pair a = Pair.Load(x),
                b = Pair.Load(x + leg),
                c = Pair.Load(x + 2 * leg),
                d = Pair.Load(x + 3 * leg);
            Pair sumAc = a + c,
                sumBd = b + d,
                differenceAc = a - c,
                differenceBd = b - d;
            (sumAc + sumBd).Store(x);
            differenceAc.PlusI(differenceBd).StoreLeg(1, x, leg, twiddles);
            (sumAc - sumBd).StoreLeg(2, x, leg, twiddles);
            differenceAc.MinusI(differenceBd).StoreLeg(3, x, leg, twiddles);
        }
    }

    private static void Radix5(Walk walk)
    {
        const double Cos1 = 0.30901699437494745,
            Cos2 = -0.8090169943749475,
            Sin1 = 0.9510565162951535,
            Sin2 = 0.5877852522924731;
        long leg = walk.Leg;
        while (walk.Next(out double* x, out double* twiddles))
        {
            Pair a = Pair.Load(x),
                b = Pair.Load(x + leg),
                c = Pair.Load(x + 2 * leg),
                d = Pair.Load(x + 3 * leg),
                e = Pair.Load(x + 4 * leg);
            Pair sumBe = b + e,
                sumCd = c + d,
                differenceBe = b - e,
                differenceCd = c - d;
            Pair even1 = a.Plus(Cos1, sumBe).Plus(Cos2, sumCd),
                odd1 = (Sin1 * differenceBe).Plus(Sin2, differenceCd);
            Pair even2 = a.Plus(Cos2, sumBe).Plus(Cos1, sumCd),
                odd2 = (Sin2 * differenceBe).Plus(-Sin1, differenceCd);
            (a + sumBe + sumCd).Store(x);
            even1.PlusI(odd1).StoreLeg(1, x, leg, twiddles);
            even2.PlusI(odd2).StoreLeg(2, x, leg, twiddles);
            even2.MinusI(odd2).StoreLeg(3, x, leg, twiddles);
            even1.MinusI(odd1).StoreLeg(4, x, leg, twiddles);
        }
    }

    private static void Radix8(Walk walk)
    {
        const double RootHalf = 0.7071067811865476;
        long leg = walk.Leg;
        while (walk.Next(out double* x, out double* twiddles))
        {
            Pair x0 = Pair.Load(x),
                x4 = Pair.Load(x + 4 * leg),
                sum0 = x0 + x4,
                difference0 = x0 - x4;
            Pair x1 = Pair.Load(x + leg),
                x5 = Pair.Load(x + 5 * leg),
                sum1 = x1 + x5,
                difference1 = x1 - x5;
            Pair x2 = Pair.Load(x + 2 * leg),
                x6 = Pair.Load(x + 6 * leg),
                sum2 = x2 + x6,
                difference2 = x2 - x6;
            Pair x3 = Pair.Load(x + 3 * leg),
                x7 = Pair.Load(x + 7 * leg),
                sum3 = x3 + x7,
                difference3 = x3 - x7;

            Pair a = sum0 + sum2,
                b = sum1 + sum3,
                c = sum0 - sum2,
                d = sum1 - sum3;
            (a + b).Store(x);
            c.PlusI(d).StoreLeg(2, x, leg, twiddles);
            (a - b).StoreLeg(4, x, leg, twiddles);
            c.MinusI(d).StoreLeg(6, x, leg, twiddles);

            Pair across = difference1 - difference3,
                along = difference1 + difference3;
            Pair even1 = difference0.Plus(RootHalf, across),
                odd1 = difference2.Plus(RootHalf, along);
            Pair even3 = difference0.Plus(-RootHalf, across),
                odd3 = difference2.Plus(-RootHalf, along);
            even1.PlusI(odd1).StoreLeg(1, x, leg, twiddles);
            even3.MinusI(odd3).StoreLeg(3, x, leg, twiddles);
            even3.PlusI(odd3).StoreLeg(5, x, leg, twiddles);
            even1.MinusI(odd1).StoreLeg(7, x, leg, twiddles);
        }
    }

    /// <summary>Visits each vector of lanes of each butterfly of each group, so that a radix needs only one loop.</summary>
    private struct Walk(int radix, double* data, int span, int groups, double* twiddles, int first, int end)
    {
        private readonly int _width = Width;
        private int _lane,
            _butterfly = first;

        public long Leg { get; } = 2L * Width * span;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool Next(out double* x, out double* factors)
        {
            if (_butterfly == end)
            {
                data += radix * Leg;
                _butterfly = 0;
                groups--;
            }

            x = data + 2L * _width * _butterfly + _lane;
            // The first butterfly's twiddles are all 1, and the last pass has no other.
            factors = _butterfly == 0 ? null : twiddles + 2L * (radix - 1) * _butterfly;
            _lane = (_lane + sizeof(V) / sizeof(double)) & (_width - 1);
            _butterfly += _lane == 0 ? 1 : 0;
            return groups > 0;
        }
    }

    private readonly struct Pair(V real, V imaginary)
    {
        private const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;
        private readonly V _re = real,
            _im = imaginary;

        // Width is spelt out here, since one more call would take these kernels past the JIT's budget for inlining.
        [MethodImpl(Inline)]
        public static Pair Load(double* x) => new(V.Load(x), V.Load(x + (typeof(V) == typeof(SingleLane) ? 1 : Fft.BatchWidth)));

        [MethodImpl(Inline)]
        public static Pair operator +(Pair a, Pair b) => new(a._re + b._re, a._im + b._im);

        [MethodImpl(Inline)]
        public static Pair operator -(Pair a, Pair b) => new(a._re - b._re, a._im - b._im);

        [MethodImpl(Inline)]
        public static Pair operator *(double a, Pair b) => new(V.Of(a) * b._re, V.Of(a) * b._im);

        [MethodImpl(Inline)]
        public Pair Plus(double a, Pair b) => new(V.MultiplyAdd(V.Of(a), b._re, _re), V.MultiplyAdd(V.Of(a), b._im, _im));

        [MethodImpl(Inline)]
        public Pair PlusI(Pair b) => new(_re - b._im, _im + b._re);

        [MethodImpl(Inline)]
        public Pair MinusI(Pair b) => new(_re + b._im, _im - b._re);

        [MethodImpl(Inline)]
        public Pair Times(double* factor)
        {
            V cos = V.Of(factor[0]),
                sin = V.Of(factor[1]);
            return new(V.MultiplySubtract(_im, sin, _re * cos), V.MultiplyAdd(_re, sin, _im * cos));
        }

        [MethodImpl(Inline)]
        public void Store(double* x)
        {
            _re.Store(x);
            _im.Store(x + (typeof(V) == typeof(SingleLane) ? 1 : Fft.BatchWidth));
        }

        [MethodImpl(Inline)]
        public void StoreLeg(int number, double* x, long leg, double* twiddles)
        {
            if (twiddles is null)
                Store(x + number * leg);
            else
                Times(twiddles + 2 * (number - 1)).Store(x + number * leg);
        }
    }
}
