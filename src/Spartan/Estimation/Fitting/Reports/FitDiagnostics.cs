using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>Signs that a model should not be trusted, however well it was fitted.</summary>
internal static class FitDiagnostics
{
    // With fewer rows than this beyond the trend's terms, even their variance is uncertain by half.
    private const int FewRows = 8;

    // Errors are part of the data's variance, so only chance can make them exceed it.
    private const double ImplausibleError = 2;

    private const int SampledPairs = 2000;

    // There is no sill in sight if the variogram rises from each quarter of the pairs to the next, and in the last quarter still
    // lacks this share of the sill, or has gained as much.
    private const double MissingSill = 0.1;

    public static IEnumerable<string> Of(
        CovarianceModel model,
        FitData data,
        Samples measured,
        FitOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (measured.Count - data.Terms < FewRows)
        {
            yield return Invariant(
                $"{measured.Count} rows say little about any model, so take the kriging variance as a rough guide only."
            );
        }

        if (data.MeanError > ImplausibleError * data.Variance)
        {
            yield return Invariant(
                $"The measurement errors average {data.MeanError:G3}, yet the data's whole variance is {data.Variance:G3}. "
            ) + "Check that they are variances, in the square of the values' units.";
        }

        if (options is { Method: FitMethod.LeastSquares, FitAnisotropy: true, Variogram.Azimuth: not null })
            yield return "The variogram of one direction cannot determine an anisotropy. Leave azimuth out, and four are used.";
        if (!model.IsUnbounded && ShowsNoSill(model, data.Samples.Sites))
        {
            yield return "The fitted variogram shows no sill: it is still rising at the longest distances in the data. The variance and "
                + "the range are then guesses, and so are estimates far from the data. Try a trend, drift columns, or the power model.";
        }

        if ((Outliers.HiddenBy(model, data, memory, cancellation) ?? Outliers.Under(model, data, memory, cancellation)) is { } outliers)
        {
            yield return Invariant($"Outliers drive the fit: {outliers.Count} row(s), far from what the others predict, make up ")
                + Invariant($"{100 * outliers.Share:F0}% of its squared errors. The worst has the value ")
                + Invariant($"{measured.Observed[outliers.Worst]:G6}, after any transform. Check them, or transform skewed data.");
        }
    }

    private static bool ShowsNoSill(CovarianceModel model, PointSet sites)
    {
        var random = new Random(Seed: 0);
        (int One, int Other)[] pairs =
        [
            .. Enumerable
                .Range(0, SampledPairs)
                .Select(_ => (random.Next(sites.Count), random.Next(sites.Count)))
                .OrderBy(pair => sites.SquaredDistance(pair.Item1, pair.Item2)),
        ];
        PointSet lags = PointSet.Of(pairs.Length, sites.Dimension, (i, lag) =>
        {
            for (int axis = 0; axis < lag.Length; axis++)
                lag[axis] = sites.Axis(axis)[pairs[i].One] - sites.Axis(axis)[pairs[i].Other];
        });
        double[] correlations = new double[pairs.Length];
        model.EvaluateVectors(Quantity.Correlation, lags, correlations);
        double[] quarters = [.. correlations.Chunk(SampledPairs / 4).Select(Enumerable.Average)];
        // A wave that is longer than the data mimics a trend. It is past its sill in the last quarter, and still rising.
        return quarters.Zip(quarters[1..]).All(pair => pair.First > pair.Second)
            && Math.Max(quarters[3], quarters[2] - quarters[3]) > MissingSill;
    }
}
