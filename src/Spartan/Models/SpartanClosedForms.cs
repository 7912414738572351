using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// The Spartan correlation and moments without a cutoff. The paper's formulas are differences over the roots z± that cancel as
/// η₁ → 2 and as h → 0; these are the same functions, arranged so that nothing cancels, and right to about 1e-15.
/// </summary>
internal static class SpartanClosedForms
{
    public static double Correlation(SpartanPolynomial polynomial, int dimension, double h)
    {
        double decay = (polynomial.Oscillates ? polynomial.Mean : polynomial.SlowRoot) * h,
            spread = polynomial.Spread * h;
        if (decay > 750)
            return 0;
        if (dimension == 2)
            return InThePlane(polynomial, h);

        // With a = Mean and b = Spread: e^(−ah)·sinh(bh)/(bh) in 3-D, and e^(−ah)·(cosh(bh) + a·sinh(bh)/b) in 1-D.
        (double even, double odd) = polynomial.Oscillates
            ? (Math.Cos(spread), spread == 0 ? 1 : Math.Sin(spread) / spread)
            : ((1 + Math.Exp(-2 * spread)) / 2, spread == 0 ? 1 : Math.Tanh(spread) / (1 + Math.Tanh(spread)) / spread);
        return Math.Exp(-decay) * (dimension == 3 ? odd : even + polynomial.Mean * h * odd);
    }

    /// <summary>∫₀^∞ u^(s−1)/Π(u) du = (π/2)·sin(qθ) / (sin(πq)·sin θ), where s = d + 2α and q = 1 − s/2.</summary>
    public static double Moment(SpartanPolynomial polynomial, int dimension, double alpha)
    {
        double q = 1 - dimension / 2.0 - alpha,
            angle = polynomial.Angle;
        if (q <= -1)
            return double.PositiveInfinity;
        double sine = 2 * polynomial.Mean * polynomial.Spread;
        if (q == 0)
            return angle == 0 ? 0.5 : angle / (2 * sine);
        double ratio = angle == 0 ? q : (polynomial.Oscillates ? Math.Sin(q * angle) : Math.Sinh(q * angle)) / sine;
        return Math.PI / 2 * ratio / double.SinPi(q);
    }

    /// <summary>(K₀(hz₊) − K₀(hz₋))/θ, which is also the mean of x·K₁(x) along x = h·e^t between the roots z± = e^(∓θ/2).</summary>
    private static double InThePlane(SpartanPolynomial polynomial, double h)
    {
        double angle = polynomial.Angle;
        if (h < 1e-100)
            return 1;
        if (angle * Math.Max(1, h) > 0.5)
        {
            return polynomial.Oscillates
                ? 2 * Bessel.K(0, new Complex(h * polynomial.Mean, -h * polynomial.Spread)).Imaginary / angle
                : (Bessel.K(0, h * polynomial.SlowRoot) - Bessel.K(0, h / polynomial.SlowRoot)).Real / angle;
        }

        // The roots are close, so the mean is over a short arc, where a few Gauss points are exact.
        double AlongArc(double t)
        {
            Complex x = polynomial.Oscillates ? Complex.FromPolarCoordinates(h, t * angle) : h * Math.Exp(t * angle);
            return (x * Bessel.K(1, x)).Real;
        }

        return angle == 0 ? AlongArc(0) : GaussLegendre.OfOrder(angle * Math.Max(1, h) < 1e-3 ? 2 : 6).Integrate(AlongArc, -0.5, 0.5);
    }
}
