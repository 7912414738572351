using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>A model of a user's own family, of which only the correlation function is known.</summary>
internal sealed class CorrelationModel : RangeModel
{
    private readonly Func<double, IReadOnlyDictionary<string, double>, double> _correlation;

    public CorrelationModel(
        ModelFamily family,
        Func<double, IReadOnlyDictionary<string, double>, double> correlation,
        IReadOnlyDictionary<string, double> values,
        int dimension,
        double nugget,
        Anisotropy? anisotropy
    )
        : base(values["variance"], values["range"], dimension, nugget, anisotropy)
    {
        (OwnFamily, _correlation) = (family, correlation);
        Parameters = family.Parameters.ToDictionary(p => p.Name, p => p.Check(values[p.Name])).AsReadOnly();
    }

    public override IReadOnlyDictionary<string, double> Parameters { get; }

    internal override ModelFamily OwnFamily { get; }

    internal override bool HasSpectrum => false;

    internal override RadialSpectrum Spectrum => throw NoSpectrum();

    private protected override bool MayHaveKinks => true;

    // A formula that is 1 at the origin can come out a few roundings above it.
    internal override double Correlation(double h) =>
        _correlation(h, Parameters) is var value && Math.Abs(value) <= 1 + 1e-12
            ? value
            : throw new NotComputableException(
                Invariant($"The {FamilyName} family's correlation at h = {h} is {value}. Its function must give a number from -1 to 1.")
            );

    internal override double LogMoment(double alpha) => throw NoSpectrum();

    internal override double PeakAt(double alpha) => throw NoSpectrum();

    private NotComputableException NoSpectrum() =>
        new(
            $"This needs the spectral density, and the {FamilyName} family has a correlation function only. "
                + "It has covariances, fits, kriging, and certified fields on cells that are not far smaller than its range."
        );
}
