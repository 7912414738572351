using MathNet.Numerics;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// The J-Bessel model, Γ(ν+1)·(2/h)^ν·J_ν(h) with h = r/range: a hole effect, which is sin(h)/h at ν = ½. It oscillates for ever, so no
/// numerical transform could serve, but its spectrum is closed: (1 − u²)^p up to u = 1, where p = ν − d/2.
/// </summary>
internal sealed class JBesselModel : RangeModel
{
    private const double MaxNu = 100;

    // A fit searches over what ν exceeds its least value by.
    private static readonly ModelParameter NuParameter = new(
        "nu",
        "The order ν, from dimension/2 − 1 up; the larger, the faster the ripples die.",
        Interval.From(-0.5, MaxNu),
        new SearchRange(0.01, 30, Typical: 1.5, Spread: 1, Starts: [0.5, 3]) { Offset = -1, OffsetPerDimension = 0.5 }
    );

    private readonly double _nu,
        _power;

    private JBesselModel(double variance, double range, double nu, int dimension, double nugget, Anisotropy? anisotropy)
        : base(variance, range, dimension, nugget, anisotropy)
    {
        (_nu, _power) = (NuParameter.Check(nu), nu - dimension / 2.0);
        if (_power < -1)
            throw Require.Invalid(nameof(nu), Invariant($"must be {dimension / 2.0 - 1} or more in {dimension} dimensions, but is {nu}"));
        // A large power makes a bell, whose width is about 1/√p.
        Spectrum = new RadialSpectrum(u => LogPower((1 - u) * (1 + u), _power), [1], _ => 12 * Math.Sqrt(Math.Max(0, _power)), Cutoff: 1)
        {
            RimPower = _power,
            Singularity = _power < 0 ? (1, u => u >= 1 ? 1
                        : _power == -1 ? 0
                        : SpecialFunctions.BetaRegularized(dimension / 2.0, _power + 1, u * u)) : null,
        };
    }

    public static ModelFamily Family { get; } =
        new(
            "j-bessel",
            "C(r) = variance · Γ(ν+1) (2/h)^ν J_ν(h), with h = r/range",
            [ModelParameter.Variance, ModelParameter.Range, NuParameter],
            (values, dimension, nugget, anisotropy) =>
                new JBesselModel(values["variance"], values["range"], values["nu"], dimension, nugget, anisotropy)
        );

    public override IReadOnlyDictionary<string, double> Parameters => new Dictionary<string, double>(base.Parameters) { ["nu"] = _nu };

    internal override ModelFamily OwnFamily => Family;

    internal override RadialSpectrum Spectrum { get; }

    private protected override int TableEnd => RippleTableEnd;

    internal override double Correlation(double h) => Bessel.NormalisedJ(_nu, h);

    internal override double? ExactSemivariance(double h) => Bessel.OneMinusNormalisedJ(_nu, h);

    internal override double LogMoment(double alpha) =>
        _power == -1 ? double.PositiveInfinity : SpecialFunctions.BetaLn(Dimension / 2.0 + alpha, _power + 1) - Math.Log(2);

    internal override double PeakAt(double alpha) => alpha == 0 ? 0 : Math.Sqrt(alpha / (alpha + _power));

    internal override void RequireFinitePeak(double alpha)
    {
        if (_power < 0)
            throw InfiniteOnRim("Every scale is infinite");
    }

    private protected override double LogShape(double u) =>
        _power == -1
            ? throw new NotComputableException(
                Invariant($"At nu = {_nu} in {Dimension} dimensions, all the variance lies at the one wavenumber 1/range, ")
                    + "so there is no spectral density and no integral range."
            )
        : _power < 0 && u == 1 ? throw InfiniteOnRim("There is no value at that wavenumber")
        : base.LogShape(u);

    private NotComputableException InfiniteOnRim(string consequence) =>
        new(
            Invariant(
                $"{consequence}: with nu below {Dimension / 2.0}, the spectral density grows without limit towards the wavenumber 1/range."
            )
        );
}
