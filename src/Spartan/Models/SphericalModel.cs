using MathNet.Numerics;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>The spherical model, 1 − 1.5h + 0.5h³ up to h = r/range = 1, in 1 to 3 dimensions.</summary>
public sealed class SphericalModel : RangeModel
{
    // Below this u the closed forms of the spectrum cancel, and quadrature takes over.
    private const double ClosedFormFrom = 40;

    private static readonly PolynomialTable[] Shapes =
    [
        .. Enumerable.Range(1, 3).Select(d => new PolynomialTable(u => Transform(d, u) / Volume(d), (int)ClosedFormFrom)),
    ];

    /// <summary>Makes the model.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="range">The length that distances are divided by.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public SphericalModel(double variance, double range, int dimension = 2, double nugget = 0, Anisotropy? anisotropy = null)
        : base(variance, range, Require.Between(dimension, 1, 3, nameof(dimension)), nugget, anisotropy) =>
        Spectrum = new RadialSpectrum(u => Math.Log(Shape(u)), [new(0, 8)], _ => 1);

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "spherical",
            "C(r) = variance · (1 − 1.5h + 0.5h³) up to h = r/range = 1",
            [ModelParameter.Variance, ModelParameter.Range],
            (values, dimension, nugget, anisotropy) =>
                new SphericalModel(values["variance"], values["range"], dimension, nugget, anisotropy)
        )
        {
            MaxDimension = 3,
        };

    internal override ModelFamily OwnFamily => Family;

    internal override RadialSpectrum Spectrum { get; }

    internal override double Correlation(double h) => h < 1 ? (1 - h) * (1 - h) * (1 + h / 2) : 0;

    // The moment is the fractional Laplacian of the correlation at 0, an integral of (1 − ρ(h))/h^(1 + 2α).
    internal override double LogMoment(double alpha)
    {
        if (alpha >= 0.5)
            return double.PositiveInfinity;
        double half = Dimension / 2.0,
            integral = alpha * (1.5 / (1 - 2 * alpha) - 0.5 / (3 - 2 * alpha)) + 0.5;
        double constant = Math.Pow(4, half + alpha) * SpecialFunctions.Gamma(half + alpha) * SpecialFunctions.Gamma(half) / 2;
        return Math.Log(constant * integral / (SpecialFunctions.Gamma(1 - alpha) * Volume(Dimension)));
    }

    internal override double PeakAt(double alpha) => GoldenSection.ArgMax(u => LogPower(u, 2 * alpha) + Spectrum.LogShape(u), 0, 6);

    // The ripple comes from the kink at h = 1. Fading it out between u = 8 and 168 changes the correlation by under 1e-7 below h = ½.
    internal override RadialSpectrum SpectrumWithin(double h) =>
        h > 0.5
            ? Spectrum
            : Spectrum with
            {
                LogShape = u =>
                {
                    double kept =
                        u < 8 ? 1
                        : u > 168 ? 0
                        : SpecialFunctions.Erfc((u - 88) / 16) / 2;
                    return Math.Log(
                        (kept > 0 ? kept * Shape(u) : 0) + (kept < 1 ? (1 - kept) * Trend(Dimension, u) / Volume(Dimension) : 0)
                    );
                },
                Ripple = u => u < 168 ? 1.5 : 0,
            };

    /// <summary>∫₀¹ ρ(h)·h^(d−1) dh.</summary>
    private static double Volume(int d) => 1.0 / d - 1.5 / (d + 1) + 0.5 / (d + 3);

    /// <summary>The part of <see cref="Transform"/> that does not oscillate, which comes from the powers of h alone.</summary>
    private static double Trend(int d, double u) =>
        d switch
        {
            1 => (1.5 + 3 / (u * u)) / (u * u),
            2 => (1.5 + 4.5 / (u * u)) / (u * u * u),
            _ => (3 + 12 / (u * u)) / (u * u * u * u),
        };

    /// <summary>∫₀¹ ρ(h)·h^(d−1)·Λ(uh) dh, where Λ is the mean of a plane wave over directions.</summary>
    private static double Transform(int d, double u)
    {
        if (u < ClosedFormFrom)
        {
            return GaussLegendre
                .OfOrder(32)
                .Integrate(h => (1 - h) * (1 - h) * (1 + h / 2) * Math.Pow(h, d - 1) * Bessel.NormalisedJ(d / 2.0 - 1, u * h), 0, 1);
        }

        if (d == 1)
            return Trend(1, u) - 3 * (Math.Sin(u) + Math.Cos(u) / u) / (u * u * u);

        // ∫₀ᵘ J₀ by its asymptotic series, whose 18th term is below rounding from u = 40.
        double j0 = Bessel.NormalisedJ(0, u),
            j1 = u / 2 * Bessel.NormalisedJ(1, u),
            integral = 1,
            term = 1;
        for (int k = 0; k < 18; k++)
        {
            integral += term * (j1 - j0 * (2 * k + 1) / u);
            term *= -(2 * k + 1) * (2 * k + 1) / (u * u);
        }

        return Trend(2, u) * integral - 4.5 * (j1 + j0 / u) / (u * u * u);
    }

    // In 3-D the model is a ball convolved with itself, so its spectrum is a square and keeps its digits at the zeros.
    private double Shape(double u) => Dimension == 3 ? Math.Pow(Bessel.NormalisedJ(1.5, u / 2), 2) : Shapes[Dimension - 1].Evaluate(u);
}
