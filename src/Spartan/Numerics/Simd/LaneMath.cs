using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>
/// Branch-free elementary functions, right to about 2e-16. They use only correctly rounded operations, so every processor
/// gives the same bits, which the framework's versions do not promise.
/// </summary>
internal static class LaneMath
{
    /// <summary>2^52: added to a small whole number, it leaves that number in the low bits.</summary>
    public const double IntegerShift = 4503599627370496;

    public const ulong MantissaMask = (1UL << 52) - 1;

    public static int RoundUp(int count, int multiple) => (count + multiple - 1) / multiple * multiple;

    /// <summary>The fractional part of a·b, in about [−½, ½], with no loss however many turns the product holds.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V FractionOfProduct<V>(V a, V b)
        where V : unmanaged, ILanes<V>
    {
        V product = a * b,
            lost = V.MultiplySubtract(a, b, product);
        return product - V.Round(product) - (lost - V.Round(lost));
    }

    /// <summary>Sine and cosine of 2π·turns, for |turns| below 2^48, by Taylor series on an eighth of a turn.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SinCosTurns<V>(V turns, out V sin, out V cos)
        where V : unmanaged, ILanes<V>
    {
        V shift = V.Of(1.5 * IntegerShift),
            quarters = V.MultiplyAdd(turns, V.Of(4), shift);
        V x = V.MultiplySubtract(quarters - shift, V.Of(0.25), turns) * V.Of(2 * Math.PI),
            x2 = x * x;

        V s = V.MultiplyAdd(V.Of(-1 / 1307674368000.0), x2, V.Of(1 / 6227020800.0));
        s = V.MultiplyAdd(V.MultiplyAdd(s, x2, V.Of(-1 / 39916800.0)), x2, V.Of(1 / 362880.0));
        s = V.MultiplyAdd(V.MultiplyAdd(s, x2, V.Of(-1 / 5040.0)), x2, V.Of(1 / 120.0));
        s = V.MultiplyAdd(V.MultiplyAdd(s, x2, V.Of(-1 / 6.0)), x2 * x, x);

        V c = V.MultiplyAdd(V.Of(1 / 20922789888000.0), x2, V.Of(-1 / 87178291200.0));
        c = V.MultiplyAdd(V.MultiplyAdd(c, x2, V.Of(1 / 479001600.0)), x2, V.Of(-1 / 3628800.0));
        c = V.MultiplyAdd(V.MultiplyAdd(c, x2, V.Of(1 / 40320.0)), x2, V.Of(-1 / 720.0));
        c = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(c, x2, V.Of(1 / 24.0)), x2, V.Of(-0.5)), x2, V.Of(1));

        // An odd quarter swaps the two; the next bit of the quarter gives the signs.
        V odd = quarters << 63,
            half = (quarters >>> 1) << 63;
        V swap = V.LessThan(odd | V.Of(1), V.Of(0));
        sin = V.Select(swap, c, s) ^ half;
        cos = V.Select(swap, s, c) ^ half ^ odd;
    }

    /// <summary>The logarithm of a positive normal number, by the series of 2·atanh on [1/√2, √2].</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        const ulong One = 0x3FF0000000000000,
            RootHalf = 0x3FE6A09E667F3BCD;
        V shifted = V.AddBits(x, V.OfBits(One - RootHalf));
        V exponent = ((shifted >>> 52) | V.Of(IntegerShift)) - V.Of(IntegerShift + 1023);
        V mantissa = V.AddBits(shifted & V.OfBits(MantissaMask), V.OfBits(RootHalf));
        V t = (mantissa - V.Of(1)) / (mantissa + V.Of(1)),
            t2 = t * t;

        V p = V.MultiplyAdd(V.MultiplyAdd(V.Of(2 / 19.0), t2, V.Of(2 / 17.0)), t2, V.Of(2 / 15.0));
        p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(p, t2, V.Of(2 / 13.0)), t2, V.Of(2 / 11.0)), t2, V.Of(2 / 9.0));
        p = V.MultiplyAdd(V.MultiplyAdd(V.MultiplyAdd(p, t2, V.Of(2 / 7.0)), t2, V.Of(2 / 5.0)), t2, V.Of(2 / 3.0));
        return V.MultiplyAdd(exponent, V.Of(0.6931471805599453), V.MultiplyAdd(p, t2, V.Of(2)) * t);
    }
}
