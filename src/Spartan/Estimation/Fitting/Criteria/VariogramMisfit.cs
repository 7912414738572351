using MathNet.Numerics.LinearAlgebra;
using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>
/// The misfit Σ pairs/lag² · (empirical − model)², as gstat's default fit, over one variogram or over several directions. It is
/// scored as a log-likelihood would be if the bins were independent, which makes Fisher scoring the method of Gauss and Newton.
/// </summary>
internal sealed class VariogramMisfit : FitCriterion
{
    // As many as the simplest model has parameters.
    private const int MinBins = 3;

    // Keeps the logarithm of a perfect fit finite.
    private const double MinMisfit = 1e-20;

    // With the default tolerance of 22.5°, these share out every pair.
    private static readonly double?[] Directions = [0, 45, 90, 135];

    private readonly PointSet _lags;

    // The roots of the weights, and the semivariances times those. Both are in a unit in which a model of 0 has a misfit of 1.
    private readonly Vector<double> _weights,
        _values;

    // The misfit of a model that is 0 everywhere.
    private readonly double _unit;

    public VariogramMisfit(FitData data, VariogramOptions options, bool directional, List<string> warnings, CancellationToken cancellation)
    {
        int dimension = data.Samples.Sites.Dimension;
        if (directional && dimension != 2)
            throw Require.Invalid("method", "least-squares takes anisotropy, fitted or held, in dimension 2 only; use likelihood");
        if (options.Dip is not null)
            throw Require.Invalid("dip", "cannot be given for a least-squares fit; use likelihood");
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

        _unit = bins.Sum(bin => bin.Pairs / (bin.Lag * bin.Lag) * bin.Value * bin.Value);
        if (bins.Count < MinBins || !double.IsNormal(_unit))
        {
            throw new NotComputableException(
                "A least-squares fit needs three variogram bins that hold varying pairs. Raise maxLag, or use likelihood."
            );
        }

        // Measurement errors raise every bin by their mean, and are no part of the model.
        _weights = Vector<double>.Build.Dense([.. bins.Select(bin => Math.Sqrt(bin.Pairs / (bin.Lag * bin.Lag) / _unit))]);
        _values = _weights.MapIndexed((i, weight) => weight * (bins[i].Value - data.MeanError));
        _lags = PointSet.Along([.. bins.Select(bin => bin.Lag)], i => bins[i].Azimuth, dimension);
    }

    /// <summary>An evaluation costs almost nothing, so this is far tighter than the data warrant.</summary>
    public override double Tolerance => 1e-10;

    public override Score? Evaluate(TrialCovariance covariance, Nudge[] nudges, bool scaleFree, CancellationToken cancellation)
    {
        Vector<double> curve = WeightedCurve(covariance, cancellation);
        double scale = scaleFree ? _values * curve / (curve * curve) : 1;
        if (!double.IsNormal(scale))
            return null;
        Vector<double> residuals = _values - scale * curve;
        Vector<double>[] slopes =
        [
            .. nudges.Select(nudge => scale / nudge.Step * (WeightedCurve(nudge.Covariance, cancellation) - curve)),
            scale * curve,
        ];
        double misfit = residuals * residuals + MinMisfit,
            precision = _values.Count / misfit;
        return new Score(
            -_values.Count / 2.0 * Math.Log(misfit),
            scale,
            [.. slopes[..^1].Select(slope => precision * (slope * residuals))],
            Matrix<double>.Build.Dense(slopes.Length, slopes.Length, (i, j) => precision * (slopes[i] * slopes[j]))
        );
    }

    public override FitResult Describe(CovarianceModel model, Score score, int parameters) =>
        new(model) { WeightedSquares = _unit * Math.Exp(-2 * score.Value / _values.Count) };

    private Vector<double> WeightedCurve(TrialCovariance covariance, CancellationToken cancellation)
    {
        double[] curve = new double[_values.Count];
        covariance.Field.EvaluateVectors(Quantity.Semivariogram, _lags, curve, cancellation);
        return _weights.MapIndexed((i, weight) => weight * (curve[i] + covariance.Nugget), Zeros.Include);
    }
}
