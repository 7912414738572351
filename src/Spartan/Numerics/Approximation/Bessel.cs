using System.Numerics;
using MathNet.Numerics;

namespace Spartan.Numerics;

/// <summary>
/// Bessel functions in the scaled forms that covariances need. Power series near 0 and Hankel's expansion far out cover the
/// ends, where MathNet overflows or gives up. Between them MathNet gives K, and J is by Miller's (1952) recurrence, because
/// MathNet's J took most of the time of a fit. The formulas are in Abramowitz and Stegun (1964), chapter 9.
/// Good to about 1e-14 of the value at the origin.
/// </summary>
internal static class Bessel
{
    /// <summary>Where Hankel's expansion of this order reaches rounding level with no large terms on the way.</summary>
    public static double AsymptoticFrom(double order) => Math.Max(25, order * order / 2);

    /// <summary>Γ(μ+1)·(2/z)^μ·J_μ(z), which is 1 at z = 0. With μ = d/2 − 1 it is the mean of a plane wave over directions.</summary>
    public static double NormalisedJ(double order, double z)
    {
        // Here the terms stay below e⁴, so the sum loses under two digits.
        if (z * z <= 16 * (order + 1))
            return 1 - OneMinusSeries(order, z);
        if (z < AsymptoticFrom(order))
            return ByMiller(order, z);
        return double.IsFinite(z) ? (NormalisedEnvelope(order, z) * Complex.FromPolarCoordinates(1, z)).Real : 0;
    }

    /// <summary>1 − <see cref="NormalisedJ"/>, with full relative accuracy near z = 0.</summary>
    public static double OneMinusNormalisedJ(double order, double z) => z < 1 ? OneMinusSeries(order, z) : 1 - NormalisedJ(order, z);

    /// <summary>The smooth A with <see cref="NormalisedJ"/> = Re(A·e^(iz)), from <see cref="AsymptoticFrom"/> on.</summary>
    public static Complex NormalisedEnvelope(double order, Complex z)
    {
        (double sin, double cos) = double.SinCosPi(-order / 2 - 0.25);
        Complex inverse = 1 / z,
            scale = Complex.Sqrt(2 / Math.PI * inverse) * new Complex(cos, sin);
        scale *= order == 0 ? 1 : Complex.Exp(SpecialFunctions.GammaLn(order + 1) + order * Complex.Log(2 * inverse));
        return scale * HankelSeries(order, Complex.ImaginaryOne * inverse);
    }

    /// <summary>K₀ or K₁ in the right half-plane.</summary>
    public static Complex K(int order, Complex z)
    {
        if (z.Imaginary == 0)
            return order == 0 ? SpecialFunctions.BesselK0(z.Real) : SpecialFunctions.BesselK1(z.Real);
        return z.Magnitude < AsymptoticFrom(order)
            ? SpecialFunctions.BesselK(order, z)
            : Complex.Sqrt(Math.PI / 2 / z) * Complex.Exp(-z) * HankelSeries(order, 1 / z);
    }

    /// <summary>2^(1−ν)/Γ(ν)·x^ν·K_ν(x)·e^x for 0 &lt; ν ≤ 2, which is 1 at x = 0.</summary>
    public static double NormalisedScaledK(double order, double x)
    {
        // Below this the x² terms are under rounding, and K itself may overflow.
        if (x < 1e-100)
            return order < 0.5 ? 1 - SpecialFunctions.Gamma(1 - order) / SpecialFunctions.Gamma(1 + order) * Math.Pow(x / 2, 2 * order) : 1;
        return order switch
        {
            0.5 => 1,
            1.5 => 1 + x,
            _ => 2 * Math.Pow(x / 2, order) / SpecialFunctions.Gamma(order) * SpecialFunctions.BesselKScaled(order, x),
        };
    }

    private static double OneMinusSeries(double order, double z)
    {
        double term = -1,
            sum = 0;
        for (int k = 1; Math.Abs(term) > 1e-18 * Math.Abs(sum); k++)
        {
            term *= -z * z / (4 * k * (order + k));
            sum += term;
        }

        return sum;
    }

    /// <summary>Recurs down from an order where J is negligible, and scales by (z/2)^μ = Σ (μ + 2k)·Γ(μ + k)/k!·J_(μ+2k)(z).</summary>
    private static double ByMiller(double order, double z)
    {
        double above = 0,
            current = 1e-250,
            sum = 0,
            twoOverZ = 2 / z;
        for (int k = (int)(z / 2 + 6 * Math.Cbrt(z)) + 6; k >= 1; k--)
        {
            sum = (order + 2 * k) * current + (order + k) / (k + 1) * sum;
            above = (order + 2 * k) * twoOverZ * current - above;
            current = (order + 2 * k - 1) * twoOverZ * above - current;
        }

        return current / (current + sum);
    }

    private static Complex HankelSeries(double order, Complex inverse)
    {
        Complex term = 1,
            sum = 1;
        for (int k = 1; Math.Abs(term.Real) + Math.Abs(term.Imaginary) > 1e-17; k++)
        {
            if (k > 100)
                throw new InvalidOperationException("Hankel's expansion was used below its range.");
            term *= inverse * ((4 * order * order - (2 * k - 1) * (2 * k - 1)) / (8 * k));
            sum += term;
        }

        return sum;
    }
}
