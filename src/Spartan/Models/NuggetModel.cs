namespace Spartan.Models;

/// <summary>Pure noise: values at different places are uncorrelated. It has no part that varies with distance.</summary>
public sealed class NuggetModel : RadialModel
{
    /// <summary>Makes the model.</summary>
    /// <param name="nugget">The variance of the noise.</param>
    /// <param name="dimension">The dimension of space.</param>
    public NuggetModel(double nugget, int dimension = 2)
        : base(length: 1, dimension, Require.Positive(nugget, nameof(nugget)), anisotropy: null) { }

    /// <summary>The family, for fitting and for making models by parameter name.</summary>
    public static ModelFamily Family { get; } =
        new("nugget", "C(r) = nugget at r = 0, and 0 elsewhere", [], (_, dimension, nugget, anisotropy) =>
            anisotropy is null ? new NuggetModel(nugget, dimension) : throw NoAnisotropy()
        );

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, double> Parameters { get; } = new Dictionary<string, double>().AsReadOnly();

    internal override ModelFamily OwnFamily => Family;

    internal override RadialModel[] Parts => [];

    internal override RadialSpectrum Spectrum => throw OnlyNoise();

    internal static ArgumentException NoAnisotropy() =>
        Require.Invalid("anisotropy", "cannot be given for a nugget model, which has no direction");

    internal override double Correlation(double h) => 0;

    internal override double LogMoment(double alpha) => throw OnlyNoise();

    internal override double PeakAt(double alpha) => throw OnlyNoise();
}
