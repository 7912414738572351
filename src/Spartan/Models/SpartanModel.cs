using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>
/// The Spartan model, S(k) = η₀ξ^d / (1 + η₁(kξ)² + (kξ)⁴): in closed form in 1 to 3 dimensions, and by quadrature in any
/// dimension when the spectrum ends at a cutoff.
/// </summary>
public sealed class SpartanModel : RadialModel
{
    private readonly SpartanPolynomial _polynomial;
    private readonly SpartanCutoff? _cutoff;

    /// <summary>Makes the model from the paper's coefficients.</summary>
    /// <param name="eta0">The scale coefficient η₀.</param>
    /// <param name="eta1">The rigidity η₁, above −2.</param>
    /// <param name="xi">The characteristic length ξ.</param>
    /// <param name="cutoff">The largest wavenumber k_c, which is needed above 3 dimensions.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public SpartanModel(
        double eta0,
        double eta1,
        double xi,
        double? cutoff = null,
        int dimension = 2,
        double nugget = 0,
        Anisotropy? anisotropy = null
    )
        : this("eta0", eta0, eta1, xi, cutoff, dimension, nugget, anisotropy) { }

    private SpartanModel(
        string amplitudeName,
        double amplitude,
        double eta1,
        double xi,
        double? cutoff,
        int dimension,
        double nugget,
        Anisotropy? anisotropy
    )
        : base(Locations.CheckLength(xi, nameof(xi)), dimension, nugget, anisotropy)
    {
        Require.Positive(amplitude, amplitudeName);
        if (cutoff is null && dimension > 3)
        {
            throw Require.Invalid(
                nameof(cutoff),
                Invariant($"is needed in dimension {dimension}: above 3 the variance is infinite without it")
            );
        }

        _polynomial = new SpartanPolynomial(eta1);
        Spectrum = new RadialSpectrum(u => -Math.Log(_polynomial.At(u)), _polynomial.Poles);
        var parameters = new Dictionary<string, double>
        {
            [amplitudeName] = amplitude,
            ["eta1"] = eta1,
            ["xi"] = xi,
        };
        if (cutoff is not null)
        {
            Spectrum = Spectrum with { Cutoff = SpartanPolynomial.ScaledCutoff(parameters["cutoff"] = cutoff.Value, xi) };
            _cutoff = new SpartanCutoff(_polynomial, dimension, Spectrum.Cutoff);
        }

        Parameters = parameters.AsReadOnly();
        Variance = amplitudeName == "eta0" ? Math.Exp(Math.Log(amplitude) + LogUnitVariance) : amplitude;
    }

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "spartan",
            "S(k) = η₀ξ^d / (1 + η₁(kξ)² + (kξ)⁴)",
            [
                SpartanPolynomial.Eta0Parameter,
                ModelParameter.Variance,
                SpartanPolynomial.Eta1Parameter,
                SpartanPolynomial.XiParameter(SearchRange.Length),
                SpartanPolynomial.CutoffParameter(
                    new(0.05, 200, Typical: 4, Spread: 1.2, Starts: [0.8, 2, 6]) { LengthPower = -1 },
                    isOptional: true
                ),
            ],
            (values, dimension, nugget, anisotropy) =>
            {
                string amplitude = values.ContainsKey("eta0") ? "eta0" : "variance";
                double? cutoff = values.TryGetValue("cutoff", out double given) ? given : null;
                return new SpartanModel(amplitude, values[amplitude], values["eta1"], values["xi"], cutoff, dimension, nugget, anisotropy);
            }
        )
        {
            DimensionsInWords = "1 to 3; with a cutoff, 1 to 100",
        };

    internal override ModelFamily OwnFamily => Family;

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, double> Parameters { get; }

    internal override RadialSpectrum Spectrum { get; }

    internal override bool NeedsQuadrature => _cutoff is not null;

    private protected override double Rate =>
        NeedsQuadrature ? Spectrum.Cutoff
        : _polynomial.Oscillates ? 1
        : _polynomial.SlowRoot;

    private protected override int TableEnd => NeedsQuadrature ? 2048 : (int)Math.Clamp(100 / _polynomial.Mean, 100, 2048);

    /// <summary>Makes the model from its variance instead of η₀.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="eta1">The rigidity η₁, above −2.</param>
    /// <param name="xi">The characteristic length ξ.</param>
    /// <param name="cutoff">The largest wavenumber k_c, which is needed above 3 dimensions.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public static SpartanModel WithVariance(
        double variance,
        double eta1,
        double xi,
        double? cutoff = null,
        int dimension = 2,
        double nugget = 0,
        Anisotropy? anisotropy = null
    ) => new("variance", variance, eta1, xi, cutoff, dimension, nugget, anisotropy);

    internal override double Correlation(double h) => _cutoff?.Correlation(h) ?? SpartanClosedForms.Correlation(_polynomial, Dimension, h);

    internal override double LogMoment(double alpha) =>
        _cutoff?.LogMoment(alpha) ?? Math.Log(SpartanClosedForms.Moment(_polynomial, Dimension, alpha));

    // t = u² solves (2 − α)t² + η₁(1 − α)t − α = 0.
    internal override double PeakAt(double alpha)
    {
        double b = _polynomial.Eta1 * (1 - alpha),
            root = Math.Sqrt(b * b + 4 * alpha * (2 - alpha));
        return Math.Min(Spectrum.Cutoff, Math.Sqrt(b > 0 ? 2 * alpha / (b + root) : (root - b) / (2 * (2 - alpha))));
    }
}
