using MathNet.Numerics;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// A model of one family, whose covariance depends on distance alone once any anisotropy is undone. A family describes its shape
/// in the dimensionless h = r/length and u = k·length; amplitude, length, anisotropy and nugget are applied here.
/// </summary>
public abstract class RadialModel : CovarianceModel
{
    /// <summary>The radians of ripple that a band-limited model's table holds at least.</summary>
    internal const int RippleTableEnd = 1024;

    // A unit of a table takes as long to fill as 64 values take to compute.
    private const int MinValuesPerTableUnit = 128;

    private const int UsualTableEnd = 100;

    private BatchFunction? _table,
        _shortTable;
    private double _logDensityScale = double.NaN;

    private protected RadialModel(double length, int dimension, double nugget, Anisotropy? anisotropy)
        : base(dimension, nugget)
    {
        anisotropy?.CheckFits(dimension);
        (Length, Anisotropy, Metric, Parts) = (length, anisotropy, Metric.Of(anisotropy), [this]);
    }

    /// <summary>The anisotropy, if any.</summary>
    public Anisotropy? Anisotropy { get; }

    /// <summary>The name of the model's family, such as <c>spartan</c>.</summary>
    public string FamilyName => OwnFamily.Name;

    /// <summary>The family's parameters by name, as the model was made: with <c>eta0</c> or with <c>variance</c>.</summary>
    public abstract IReadOnlyDictionary<string, double> Parameters { get; }

    internal abstract ModelFamily OwnFamily { get; }

    internal override RadialModel[] Parts { get; }

    internal double Length { get; }

    internal Metric Metric { get; }

    /// <summary>False for a correlation whose spectrum cannot be computed; its spectrum, moments and peak then throw.</summary>
    internal virtual bool HasSpectrum => true;

    /// <summary>What errors are measured against.</summary>
    internal virtual double TypicalVariance => Variance;

    internal abstract RadialSpectrum Spectrum { get; }

    /// <summary>The correlation as a function of distance × <see cref="TableScale"/>.</summary>
    internal BatchFunction Table => _table ??= NewTable(TableEnd);

    internal double TableScale => Rate / Length;

    /// <summary>Whether the correlation is still oscillating at the end of a long table, as that of a band-limited model is.</summary>
    internal bool RipplesOn => TableEnd >= RippleTableEnd && double.IsInfinity(Table.ZeroFrom);

    /// <summary>Whether a value costs microseconds before the table holds it.</summary>
    internal virtual bool NeedsQuadrature => false;

    /// <summary>ln of (2π)^−d ∫ shape(u) du over all of space: the variance of a model with S = length^d·shape.</summary>
    internal double LogUnitVariance => LogSphereArea + LogMoment(0) - Dimension * Math.Log(2 * Math.PI);

    internal double LogSphereArea => Math.Log(2) + Dimension / 2.0 * Math.Log(Math.PI) - SpecialFunctions.GammaLn(Dimension / 2.0);

    /// <summary>The rate in h at which the correlation decays or oscillates, far from the origin.</summary>
    private protected virtual double Rate => HasSpectrum ? Spectrum.Rate : 1;

    /// <summary>Whether the correlation is not known to be smooth between the table's knots.</summary>
    private protected virtual bool MayHaveKinks => false;

    /// <summary>How many of those lengths the table covers. It is quickest if the correlation has died out by then.</summary>
    private protected virtual int TableEnd => UsualTableEnd;

    /// <summary>Whether it goes on smoothly far beyond that, so that its table goes by octaves instead.</summary>
    private protected virtual bool HasLongTail => false;

    // The logarithm of what the shape is multiplied by, computed once: a race only repeats the work.
    private double LogDensityScale =>
        double.IsNaN(_logDensityScale)
            ? _logDensityScale = Math.Log(Variance) + Dimension * Math.Log(Length) - LogUnitVariance
            : _logDensityScale;

    /// <summary>The correlation at h &gt; 0, computed directly.</summary>
    internal abstract double Correlation(double h);

    /// <summary>1 − ρ(h) with its own digits, for a family that has such a formula.</summary>
    internal virtual double? ExactSemivariance(double h) => null;

    /// <summary>Says why, if u^(2α)·shape(u) grows without limit before its tail.</summary>
    internal virtual void RequireFinitePeak(double alpha) { }

    /// <summary>ln ∫₀^∞ u^(d + 2α − 1)·shape(u) du, or +∞ where it diverges.</summary>
    internal abstract double LogMoment(double alpha);

    /// <summary>The u at which u^(2α)·shape(u) is greatest, where that moment converges.</summary>
    internal abstract double PeakAt(double alpha);

    /// <summary>A spectrum with the same covariance up to this h, which may be easier to integrate than the true one.</summary>
    internal virtual RadialSpectrum SpectrumWithin(double h) => Spectrum;

    /// <summary>
    /// Takes the table of a model of the same shape, before this one has been used. A fit tries hundreds of shapes, and clearing a
    /// long table for each would be much of its time, so it says which distance it needs to be quick up to.
    /// </summary>
    internal void ShareTableOf(RadialModel sameShape, double reach) =>
        _table =
            TableEnd > UsualTableEnd && reach * TableScale < UsualTableEnd
                ? sameShape._shortTable ??= sameShape.NewTable(UsualTableEnd)
                : sameShape.Table;

    /// <summary>The end of a longer table for so many values out to a distance, or 0 if the model's own serves as well.</summary>
    internal int LongerTableEnd(double distance, double values) =>
        Math.Ceiling(distance * TableScale) + 1 is var end && end > TableEnd && RipplesOn && values >= MinValuesPerTableUnit * end
            ? (int)end
            : 0;

    /// <summary>The same model with such a table.</summary>
    internal RadialModel TabulatedTo(int end)
    {
        if (end == 0)
            return this;
        RadialModel copy = OwnFamily.Create(Parameters, Dimension, Nugget, Anisotropy);
        copy._table = copy.NewTable(end);
        return copy;
    }

    /// <summary>The distance from which the correlation is lost in rounding beside the variance, or infinity.</summary>
    internal double NegligibleFrom()
    {
        const double Negligible = 1e-16;
        double x = Table.ZeroFrom;
        // This walks in from the table's end. A smooth correlation turns by about a radian in a step, so it cannot hide between steps.
        while (!MayHaveKinks && double.IsFinite(x) && x > 1 && Math.Abs(Correlation((x - 1) / Rate)) < Negligible)
            x--;
        return x / TableScale;
    }

    internal RadialModel WithoutNugget() => Nugget == 0 ? this : OwnFamily.Create(Parameters, Dimension, 0, Anisotropy);

    /// <summary>ln ∫ k^(2α)·S(k) dk.</summary>
    internal double LogSpectralMoment(double alpha) =>
        LogDensityScale + LogSphereArea + LogMoment(alpha) - (Dimension + 2 * alpha) * Math.Log(Length);

    private protected static double LogPower(double x, double power) => power == 0 ? 0 : power * Math.Log(x);

    private protected override double LogSpectralDensity(double wavenumber) => LogShape(wavenumber * Length) + LogDensityScale;

    /// <summary>The shape as it is reported, which may be more exact than <see cref="Spectrum"/>, and may say why it is infinite.</summary>
    private protected virtual double LogShape(double u) => Spectrum.LogShapeAt(u);

    private protected override double LogSpectralPeak(double alpha)
    {
        double u = PeakAt(alpha);
        return LogDensityScale + LogPower(u / Length, 2 * alpha) + Spectrum.LogShapeAt(u);
    }

    private protected virtual BatchFunction NewTable(int end)
    {
        double Function(double x) =>
            x == 0 ? 1
            : double.IsFinite(x) ? Correlation(x / Rate)
            : 0;
        return HasLongTail ? PolynomialTable.OfLongTail(Function, MayHaveKinks) : new PolynomialTable(Function, end, MayHaveKinks);
    }
}
