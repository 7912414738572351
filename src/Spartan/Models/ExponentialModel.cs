using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>The exponential model, e^(−h) with h = r/range: Matérn with ν = ½.</summary>
public sealed class ExponentialModel : RangeModel
{
    private const double Nu = 0.5;

    /// <summary>Makes the model.</summary>
    /// <param name="variance">The variance without the nugget.</param>
    /// <param name="range">The length that distances are divided by.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public ExponentialModel(double variance, double range, int dimension = 2, double nugget = 0, Anisotropy? anisotropy = null)
        : base(variance, range, dimension, nugget, anisotropy) => Spectrum = MaternModel.SpectrumOf(Nu, dimension);

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new(
            "exponential",
            "C(r) = variance · exp(−r/range)",
            [ModelParameter.Variance, ModelParameter.Range],
            (values, dimension, nugget, anisotropy) =>
                new ExponentialModel(values["variance"], values["range"], dimension, nugget, anisotropy)
        );

    internal override ModelFamily OwnFamily => Family;

    internal override RadialSpectrum Spectrum { get; }

    internal override double Correlation(double h) => Math.Exp(-h);

    internal override double LogMoment(double alpha) => MaternModel.LogMomentOf(Nu, Dimension, alpha);

    internal override double PeakAt(double alpha) => MaternModel.PeakOf(Nu, Dimension, alpha);

    private protected override BatchFunction NewTable(int end) => new ExponentialDecay();
}
