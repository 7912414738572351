using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>Σ pairs/lag² · (empirical − model)², as gstat's default fit, over one variogram or over several directions.</summary>
internal sealed class VariogramMisfit : FitCriterion
{
    // As many as the simplest model has parameters.
    private const int MinBins = 3;

    // With the default tolerance of 22.5°, these share out every pair.
    private static readonly double?[] Directions = [0, 45, 90, 135];

    private readonly PointSet _lags;
    private readonly double[] _values,
        _weights;

    // The misfit of a model that is 0 everywhere, which makes the loss unit-free.
    private readonly double _unit;

    public VariogramMisfit(FitData data, VariogramOptions options, bool directional, List<string> warnings, CancellationToken cancellation)
    {
        int dimension = data.Samples.Sites.Dimension;
        if (directional && dimension != 2)
            throw Require.Invalid("method", "least-squares takes anisotropy, fitted or held, in dimension 2 only; use likelihood");
        double?[] azimuths = directional && options.Azimuth is null ? Directions : [options.Azimuth];
        List<(double Lag, double Azimuth, double Value, long Pairs)> bins = [];
        foreach (double? azimuth in azimuths)
        {
            var variogram = EmpiricalVariogram.Estimate(data.Samples, options with { Azimuth = azimuth }, cancellation);
            warnings.AddRange(variogram.Warnings.Except(warnings).ToList());
            // A bin of repeated locations alone has no finite weight.
            bins.AddRange(
                variogram.Lags.Select((lag, i) => (lag, azimuth ?? 0, variogram.Values[i], variogram.Pairs[i])).Where(bin => bin.lag > 0)
            );
        }

        _values = [.. bins.Select(bin => bin.Value)];
        _weights = [.. bins.Select(bin => bin.Pairs / (bin.Lag * bin.Lag))];
        _unit = bins.Select((bin, i) => _weights[i] * bin.Value * bin.Value).Sum();
        if (bins.Count < MinBins || !double.IsNormal(_unit))
        {
            throw new NotComputableException(
                "A least-squares fit needs three variogram bins that hold varying pairs. Raise maxLag, or use likelihood."
            );
        }

        _lags = PointSet.Along([.. bins.Select(bin => bin.Lag)], i => bins[i].Azimuth, dimension);
    }

    /// <summary>An evaluation costs almost nothing, so this is far tighter than the data warrant.</summary>
    public override double Tolerance => 1e-9;

    public override (double Loss, double Scale) Evaluate(CovarianceModel model, bool scaleFree, CancellationToken cancellation)
    {
        double[] curve = new double[_values.Length];
        model.EvaluateVectors(Quantity.Semivariogram, _lags, curve, cancellation);
        double Sum(Func<int, double> term) => Enumerable.Range(0, curve.Length).Sum(i => _weights[i] * term(i));
        double scale = scaleFree ? Sum(i => _values[i] * curve[i]) / Sum(i => curve[i] * curve[i]) : 1;
        return double.IsNormal(scale)
            ? (Sum(i => Math.Pow(_values[i] - scale * curve[i], 2)) / _unit, scale)
            : (double.PositiveInfinity, 1);
    }

    public override FitResult Describe(CovarianceModel model, double loss, int parameters) => new(model) { WeightedSquares = loss * _unit };
}
