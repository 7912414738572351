using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>The Bessel-Lommel model, S(k) = (1 + η₁(kξ)² + (kξ)⁴) / (η₀ξ^d) up to a cutoff, in any dimension.</summary>
public sealed class BesselLommelModel : RadialModel
{
    private readonly SpartanPolynomial _polynomial;

    /// <summary>Makes the model from the paper's coefficients.</summary>
    /// <param name="eta0">The scale coefficient η₀.</param>
    /// <param name="eta1">The rigidity η₁, above −2.</param>
    /// <param name="xi">The characteristic length ξ.</param>
    /// <param name="cutoff">The largest wavenumber k_c.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public BesselLommelModel(
        double eta0,
        double eta1,
        double xi,
        double cutoff,
        int dimension = 2,
        double nugget = 0,
        Anisotropy? anisotropy = null
    )
        : this("eta0", eta0, eta1, xi, cutoff, dimension, nugget, anisotropy) { }

    private BesselLommelModel(
        string amplitudeName,
        double amplitude,
        double eta1,
        double xi,
        double cutoff,
        int dimension,
        double nugget,
        Anisotropy? anisotropy
    )
        : base(Locations.CheckLength(xi, nameof(xi)), dimension, nugget, anisotropy)
    {
        Require.Positive(amplitude, amplitudeName);
        _polynomial = new SpartanPolynomial(eta1);
        Spectrum = new RadialSpectrum(u => Math.Log(_polynomial.At(u)), [], Cutoff: SpartanPolynomial.ScaledCutoff(cutoff, xi));
        Parameters = new Dictionary<string, double>
        {
            [amplitudeName] = amplitude,
            ["eta1"] = eta1,
            ["xi"] = xi,
            ["cutoff"] = cutoff,
        }.AsReadOnly();
        Variance = amplitudeName == "eta0" ? Math.Exp(LogUnitVariance - Math.Log(amplitude) - 2 * dimension * Math.Log(xi)) : amplitude;
    }

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "bessel-lommel",
            "S(k) = (1 + η₁(kξ)² + (kξ)⁴) / (η₀ξ^d) up to the cutoff",
            [
                SpartanPolynomial.Eta0Parameter,
                ModelParameter.Variance,
                SpartanPolynomial.Eta1Parameter,
                SpartanPolynomial.XiParameter(new(1e-3, 1e3, Typical: 1, Spread: 1, Starts: [0.9, 2.5]) { LengthPower = 1 }),
                // Half a wave at the cutoff is about a typical range.
                SpartanPolynomial.CutoffParameter(
                    SearchRange.Length with
                    {
                        Minimum = 0.1,
                        Maximum = 2000,
                        Typical = 30,
                        LengthPower = -1,
                    },
                    isOptional: false
                ),
            ],
            (values, dimension, nugget, anisotropy) =>
            {
                string amplitude = values.ContainsKey("eta0") ? "eta0" : "variance";
                return new BesselLommelModel(
                    amplitude,
                    values[amplitude],
                    values["eta1"],
                    values["xi"],
                    values["cutoff"],
                    dimension,
                    nugget,
                    anisotropy
                );
            }
        );

    internal override ModelFamily OwnFamily => Family;

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, double> Parameters { get; }

    internal override RadialSpectrum Spectrum { get; }

    private protected override double Rate => Spectrum.Cutoff;

    private protected override int TableEnd => RippleTableEnd;

    /// <summary>Makes the model from its variance instead of η₀.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="eta1">The rigidity η₁, above −2.</param>
    /// <param name="xi">The characteristic length ξ.</param>
    /// <param name="cutoff">The largest wavenumber k_c.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public static BesselLommelModel WithVariance(
        double variance,
        double eta1,
        double xi,
        double cutoff,
        int dimension = 2,
        double nugget = 0,
        Anisotropy? anisotropy = null
    ) => new("variance", variance, eta1, xi, cutoff, dimension, nugget, anisotropy);

    // The spectral integral by parts. The paper's Lommel form is the same function, but loses every digit near the origin.
    internal override double Correlation(double h)
    {
        double z = Spectrum.Cutoff * h,
            t = Spectrum.Cutoff * Spectrum.Cutoff,
            d = Dimension;
        double first = _polynomial.At(Spectrum.Cutoff) * Bessel.NormalisedJ(d / 2, z);
        double second = (2 * _polynomial.Eta1 + 4 * t) * t / (d + 2) * Bessel.NormalisedJ(d / 2 + 1, z);
        double third = 8 * t * t / ((d + 2) * (d + 4)) * Bessel.NormalisedJ(d / 2 + 2, z);
        return (first - second + third) / MeanOfPolynomial(d);
    }

    internal override double LogMoment(double alpha)
    {
        double s = Dimension + 2 * alpha;
        return s * Math.Log(Spectrum.Cutoff) + Math.Log(MeanOfPolynomial(s) / s);
    }

    // Either the cutoff, or for η₁ < 0 the smaller root in t = u² of (α + 2)t² + η₁(α + 1)t + α = 0.
    internal override double PeakAt(double alpha)
    {
        double b = _polynomial.Eta1 * (alpha + 1),
            discriminant = b * b - 4 * alpha * (alpha + 2),
            cutoff = Spectrum.Cutoff;
        double inside = b < 0 && discriminant >= 0 ? Math.Min(cutoff, Math.Sqrt(2 * alpha / (Math.Sqrt(discriminant) - b))) : cutoff;
        return new[] { inside, cutoff }.MaxBy(u => LogPower(u, 2 * alpha) + Spectrum.LogShape(u));
    }

    /// <summary>The mean of Π up to the cutoff under the weight u^(s−1), in the form that <see cref="Correlation"/> has at 0.</summary>
    private double MeanOfPolynomial(double s)
    {
        double t = Spectrum.Cutoff * Spectrum.Cutoff;
        return _polynomial.At(Spectrum.Cutoff) - (2 * _polynomial.Eta1 + 4 * t) * t / (s + 2) + 8 * t * t / ((s + 2) * (s + 4));
    }
}
