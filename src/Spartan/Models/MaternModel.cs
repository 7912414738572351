using System.Numerics;
using MathNet.Numerics;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>The Matérn model, 2^(1−ν)/Γ(ν)·h^ν·K_ν(h) with h = r/range.</summary>
public sealed class MaternModel : RangeModel
{
    private static readonly ModelParameter NuParameter = new(
        "nu",
        "The smoothness ν.",
        Interval.From(0.001, 100),
        new SearchRange(0.05, 20, Typical: 1, Spread: 0.7, Starts: [0.5, 1.5])
    );

    private readonly double _nu;

    /// <summary>Makes the model.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="range">The length that distances are divided by.</param>
    /// <param name="nu">The smoothness ν.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public MaternModel(double variance, double range, double nu, int dimension = 2, double nugget = 0, Anisotropy? anisotropy = null)
        : base(variance, range, dimension, nugget, anisotropy)
    {
        _nu = NuParameter.Check(nu);
        Spectrum = SpectrumOf(nu, dimension);
    }

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "matern",
            "C(r) = variance · 2^(1−ν)/Γ(ν) · h^ν K_ν(h), with h = r/range",
            [ModelParameter.Variance, ModelParameter.Range, NuParameter],
            (values, dimension, nugget, anisotropy) =>
                new MaternModel(values["variance"], values["range"], values["nu"], dimension, nugget, anisotropy)
        );

    internal override ModelFamily OwnFamily => Family;

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>(base.Parameters) { ["nu"] = _nu };

    internal override RadialSpectrum Spectrum { get; }

    private protected override int TableEnd => 100 + (int)(5 * _nu);

    /// <summary>(1 + u²)^−p. A pole of high order acts as a Gaussian near the origin, and as a steep power further out.</summary>
    internal static RadialSpectrum SpectrumOf(double nu, int dimension)
    {
        double power = nu + dimension / 2.0;
        return new(
            u => -power * Math.Log(1 + u * u),
            [Complex.ImaginaryOne],
            u => Math.Min(12 * Math.Sqrt(power), 2 * power / double.Hypot(1, u))
        );
    }

    internal static double LogMomentOf(double nu, int dimension, double alpha) =>
        alpha < nu ? SpecialFunctions.BetaLn(dimension / 2.0 + alpha, nu - alpha) - Math.Log(2) : double.PositiveInfinity;

    internal static double PeakOf(double nu, int dimension, double alpha) => Math.Sqrt(alpha / (nu + dimension / 2.0 - alpha));

    // K_ν overflows near the origin for large ν. The recurrence on the correlations themselves has only positive terms.
    internal override double Correlation(double h)
    {
        if (h > 1400)
            return 0;
        int steps = (int)Math.Ceiling(_nu) - 1;
        double order = _nu - steps,
            lower = steps == 1 ? 0 : Bessel.NormalisedScaledK(order, h);
        double current = steps == 0 ? lower : Bessel.NormalisedScaledK(order + 1, h);
        for (int step = 1; step < steps; step++)
            (lower, current) = (current, current + h * h / (4 * (order + step) * (order + step - 1)) * lower);
        return current * Math.Exp(-h / 2) * Math.Exp(-h / 2);
    }

    internal override double LogMoment(double alpha) => LogMomentOf(_nu, Dimension, alpha);

    internal override double PeakAt(double alpha) => PeakOf(_nu, Dimension, alpha);
}
