using System.Numerics;

namespace Spartan.Numerics;

/// <summary>
/// The Fourier transform of a radial density in d dimensions, ∫ m(u)·Λ(uh) du, where Λ is the mean of a plane wave over
/// directions. Panels that hold a few oscillations take Gauss's rule; the others take Filon's (1928), which integrates e^(iuh)
/// exactly, here against Legendre polynomials (Bakhvalov and Vasil'eva, 1968), so the cost grows only as log h.
/// Good to about 1e-12 of ∫ m when m is smooth on each panel.
/// </summary>
internal sealed unsafe class RadialTransform(int dimension, Func<double, double> mass, (double From, double To)[] panels)
{
    private const int Order = 16;

    // The most radians in half a panel that 16 Gauss points resolve, and enough for Filon's upward recurrence to be stable.
    private const double GaussPhase = 11;

    private static readonly GaussLegendre Rule = GaussLegendre.OfOrder(Order);
    private static readonly double[][] Legendre = [.. Rule.Nodes.Select(LegendreAt)];

    private readonly double _order = dimension / 2.0 - 1;
    private readonly double[][] _masses = [.. panels.Select(panel => Masses(mass, panel.From, panel.To))];

    private readonly PolynomialTable _planeWaveMean = PlaneWaveMean.In(dimension);

    public double At(double h)
    {
        double sum = 0;
        for (int i = 0; i < panels.Length; i++)
            sum += Integrate(panels[i].From, panels[i].To, h, _masses[i]);
        return sum;
    }

    private static double[] Masses(Func<double, double> mass, double from, double to)
    {
        double half = (to - from) / 2;
        double[] masses = new double[Order];
        for (int i = 0; i < Order; i++)
            masses[i] = half * Rule.Weights[i] * mass(from + half * (1 + Rule.Nodes[i]));
        return masses;
    }

    private static double[] LegendreAt(double x)
    {
        double[] values = new double[Order];
        GaussLegendre.Polynomials(x, values);
        return values;
    }

    private double Integrate(double from, double to, double h, double[]? masses)
    {
        double half = (to - from) / 2,
            middle = from + half;
        if (half * h <= GaussPhase)
            return ByGauss(middle * h, half * h, masses ?? Masses(mass, from, to));
        // The envelope is singular at u = 0, so a Filon panel spans at most an octave.
        if (from * h >= Bessel.AsymptoticFrom(_order) && to <= 2 * from)
            return ByFilon(middle * h, half * h, masses ?? Masses(mass, from, to));
        return Integrate(from, middle, h, null) + Integrate(middle, to, h, null);
    }

    private double ByGauss(double middle, double half, double[] masses)
    {
        double* values = stackalloc double[Order];
        for (int i = 0; i < Order; i++)
            values[i] = middle + half * Rule.Nodes[i];
        _planeWaveMean.Evaluate(values, Order);
        double sum = 0;
        for (int i = 0; i < Order; i++)
            sum += masses[i] * values[i];
        return sum;
    }

    private double ByFilon(double middle, double half, double[] masses)
    {
        // e^(iωx) = Σ (2k+1)·i^k·j_k(ω)·P_k(x); even k are real and odd k imaginary.
        Span<double> moments = stackalloc double[Order];
        (double sin, double cos) = Math.SinCos(half);
        double previous = cos / half,
            current = sin / half;
        for (int k = 0; k < Order; k++)
        {
            moments[k] = (k % 4 < 2 ? 1 : -1) * (2 * k + 1) * current;
            (previous, current) = (current, (2 * k + 1) / half * current - previous);
        }

        Complex sum = 0;
        for (int i = 0; i < Order; i++)
        {
            double real = 0,
                imaginary = 0;
            for (int k = 0; k < Order; k += 2)
            {
                real += moments[k] * Legendre[i][k];
                imaginary += moments[k + 1] * Legendre[i][k + 1];
            }

            sum += masses[i] * Bessel.NormalisedEnvelope(_order, middle + half * Rule.Nodes[i]) * new Complex(real, imaginary);
        }

        return (sum * Complex.FromPolarCoordinates(1, middle)).Real;
    }
}
