using MathNet.Numerics;
using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>
/// The power model, whose semivariogram is variance·h^α with h = r/range: fractional Brownian motion. It has no sill, and so no
/// covariance. What depends only on differences of the field uses the stationary model that <see cref="Within"/> gives.
/// </summary>
internal sealed class PowerModel : RangeModel
{
    private static readonly ModelParameter AlphaParameter = new(
        ModelParameter.Alpha.Name,
        "The power of the lag: 1 is a straight line.",
        Interval.StrictlyBetween(0, 2),
        ModelParameter.Alpha.Search! with
        {
            Maximum = 1.99,
        }
    );

    // It only trades against the variance, so a fit leaves it alone.
    private static readonly ModelParameter RangeParameter = new(
        ModelParameter.Range.Name,
        "The length that distances are divided by; by default 1.",
        ModelParameter.Range.Allowed
    );

    private PowerModel(double variance, double range, double alpha, int dimension, double nugget, Anisotropy? anisotropy)
        : base(variance, range, dimension, nugget, anisotropy) => Alpha = AlphaParameter.Check(alpha);

    public static ModelFamily Family { get; } =
        new(
            "power",
            "γ(r) = variance · (r/range)^alpha, with no sill",
            [ModelParameter.Variance, RangeParameter, AlphaParameter],
            (values, dimension, nugget, anisotropy) =>
                new PowerModel(values["variance"], values.GetValueOrDefault("range", 1), values["alpha"], dimension, nugget, anisotropy)
        );

    public double Alpha { get; }

    public override IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>(base.Parameters) { ["alpha"] = Alpha };

    internal override ModelFamily OwnFamily => Family;

    internal override RadialSpectrum Spectrum => throw NoCovariance();

    public static NotComputableException NoCovariance() =>
        new("A power model has no sill, and so no covariance or correlation. Ask for its semivariogram.");

    /// <summary>At a distance under its anisotropy, and without the nugget.</summary>
    public double SemivarianceAt(double distance) => Variance * Math.Pow(distance / Length, Alpha);

    /// <summary>
    /// A constant less the semivariogram, which is a covariance among places that lie within so long a diameter if the constant is
    /// large enough. This takes twice Matheron's (1973) least value, since a much larger one would cost digits.
    /// </summary>
    public RadialModel Within(double diameter)
    {
        double logMinSill =
            SpecialFunctions.GammaLn(1 - Alpha / 2)
            + SpecialFunctions.GammaLn((Dimension + Alpha) / 2)
            - SpecialFunctions.GammaLn(Dimension / 2.0);
        double radius = (diameter > 0 ? diameter : Length) / 2;
        return new Windowed(this, sill: 2 * Math.Exp(logMinSill) * SemivarianceAt(radius), radius);
    }

    internal override double Correlation(double h) => throw NoCovariance();

    internal override double LogMoment(double alpha) => throw NoScales();

    internal override double PeakAt(double alpha) => throw NoScales();

    internal override void RequireFinitePeak(double alpha) => throw NoScales();

    private protected override double LogSpectralDensity(double wavenumber) =>
        wavenumber == 0
            ? throw new NotComputableException(
                "The spectral density at wavenumber 0 is infinite, and so is the integral range: a power model's variance grows without limit."
            )
            : Math.Log(Variance)
                - Alpha * Math.Log(Length)
                + (Dimension + Alpha) * Math.Log(2 / wavenumber)
                + Dimension / 2.0 * Math.Log(Math.PI)
                + SpecialFunctions.GammaLn((Dimension + Alpha) / 2)
                + Math.Log(Alpha / 2)
                - SpecialFunctions.GammaLn(1 - Alpha / 2);

    private static NotComputableException NoScales() =>
        new("A power model looks the same at every scale, so it has no spectrum of scales.");

    /// <summary>Its correlation falls on below −1, and kriging's formulas still hold for targets out there.</summary>
    private sealed class Windowed : RadialModel
    {
        private readonly PowerModel _power;
        private readonly double _slope;

        public Windowed(PowerModel power, double sill, double radius)
            : base(radius, power.Dimension, nugget: 0, power.Anisotropy) =>
            (_power, Variance, _slope) = (power, sill, power.SemivarianceAt(radius) / sill);

        public override IReadOnlyDictionary<string, double> Parameters => _power.Parameters;

        internal override ModelFamily OwnFamily => Family;

        internal override bool HasSpectrum => false;

        /// <summary>The semivariance at half the window's diameter, since the sill is arbitrary.</summary>
        internal override double TypicalVariance => _slope * Variance;

        internal override RadialSpectrum Spectrum => _power.Spectrum;

        private protected override bool HasLongTail => true;

        internal override double Correlation(double h) => 1 - _slope * Math.Pow(h, _power.Alpha);

        internal override double LogMoment(double alpha) => _power.LogMoment(alpha);

        internal override double PeakAt(double alpha) => _power.PeakAt(alpha);
    }
}
