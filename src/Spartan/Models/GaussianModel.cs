using MathNet.Numerics;
using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>The Gaussian model, e^(−h²) with h = r/range. Its spectrum is e^(−u²/4), with u = k·range.</summary>
public sealed class GaussianModel : RangeModel
{
    private static readonly RadialSpectrum Shape = RadialSpectrum.Bell(logShape: u => -u * u / 4, Formula);

    /// <summary>Makes the model.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="range">The length that distances are divided by.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public GaussianModel(double variance, double range, int dimension = 2, double nugget = 0, Anisotropy? anisotropy = null)
        : base(variance, range, dimension, nugget, anisotropy) { }

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "gaussian",
            "C(r) = variance · exp(−(r/range)²)",
            [ModelParameter.Variance, ModelParameter.Range],
            (values, dimension, nugget, anisotropy) => new GaussianModel(values["variance"], values["range"], dimension, nugget, anisotropy)
        );

    internal override ModelFamily OwnFamily => Family;

    internal override RadialSpectrum Spectrum => Shape;

    internal override double Correlation(double h) => Formula(h);

    internal override double LogMoment(double alpha) =>
        (Dimension + 2 * alpha - 1) * Math.Log(2) + SpecialFunctions.GammaLn(Dimension / 2.0 + alpha);

    internal override double PeakAt(double alpha) => 2 * Math.Sqrt(alpha);

    private static double Formula(double h) => Math.Exp(-h * h);
}
