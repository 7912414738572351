using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Queue;

namespace Spartan.Service.Inputs;

/// <summary>Warnings about a model that does not suit a request's transform or its targets. None of them changes an answer.</summary>
internal static class ModelDoubts
{
    // So many targets show a misplaced map, and so many pairs of rows show how the values vary.
    private const int SampleSize = 4096;

    // Chance seldom makes this many rows vary so many times less than their model says.
    private const int MinRows = 10;
    private const double ExcessVariance = 10;

    // An unbounded model has no reach, so for it targets are far at this many times the data's diagonal.
    private const double FarForUnbounded = 10;

    // A datum that is less correlated than this with a target tells nothing of it.
    private const double NoCorrelation = 0.01;

    /// <summary>
    /// Estimates are transformed back with their variances, so a model of the raw values in place of their logarithms spoils the map itself.
    /// </summary>
    public static string[] OfTransformedVariance(CovarianceModel model, TransformedData data, Work work)
    {
        Samples samples = data.Samples;
        if (data.Transform is null || samples.Count < MinRows)
            return [];
        var random = new Random(Seed: 0);
        (int One, int Other)[] pairs =
        [
            .. Enumerable.Range(0, SampleSize).Select(_ => (random.Next(samples.Count), random.Next(samples.Count))),
        ];
        IEnumerable<double> Lag((int One, int Other) pair) =>
            PointSets.At(samples.Sites, pair.One).Zip(PointSets.At(samples.Sites, pair.Other), (one, other) => one - other);
        var lags = new PointSet([.. pairs.SelectMany(Lag)], model.Dimension);
        double[] semivariances = new double[pairs.Length];
        model.EvaluateVectors(Quantity.Semivariogram, lags, semivariances, work.Cancellation);
        double expected = semivariances.Average(),
            observed = pairs.Average(pair => Math.Pow(samples.Values[pair.One] - samples.Values[pair.Other], 2)) / 2;
        return observed == 0 || expected <= ExcessVariance * observed
            ? []
            :
            [
                $"The model gives the data a variance of about {expected:G2}, but the values after {TransformInput.Choice.Name} have "
                    + $"{observed:G2}, so the estimates and their uncertainty are distorted. The model must describe the transformed "
                    + "values: give fit=true to fit one.",
            ];
    }

    /// <summary>
    /// Targets are far if they are further from the data's box than its diagonal, and beyond the model's reach. A grid may rightly
    /// have far corners, so it counts only if most of it is far. Areas count only if all their centres and parts are.
    /// </summary>
    public static string[] OfFarTargets(CovarianceModel model, Data data, Places places, Locations targets, Request request)
    {
        (double Minimum, double Maximum)[] box = PointSets.Bounds(data.Samples.Sites, request.Work);
        double DistanceOf(double[] target) =>
            Math.Sqrt(box.Zip(target, (side, at) => Math.Pow(at - Math.Clamp(at, side.Minimum, side.Maximum), 2)).Sum());
        double[] distances = [.. PointSets.Sample(targets, SampleSize).Concat(Corners(data, places, request)).Select(DistanceOf)],
            far =

            [
                .. distances.Where(distance =>
                    distance > PointSets.Diagonal(box)
                    && (
                        model.IsUnbounded
                            ? distance > FarForUnbounded * PointSets.Diagonal(box)
                            : LargestCovariance(model, distance) <= NoCorrelation * model.Variance
                    )
                ),
            ];
        int needed =
            places.Areas is not null ? distances.Length
            : places.Locations is Grid ? distances.Length / 2 + 1
            : 1;
        if (far.Length == 0 || far.Length < needed)
            return [];
        return
        [
            $"{(far.Length == distances.Length ? "All" : "Some")} of the targets are far from the data, by {far.Min():G3} units of length or more, "
                + "so no datum tells of them. Check their coordinates and their reference system.",
        ];
    }

    /// <summary>A corner of each part of any areas, in the model's space.</summary>
    private static IEnumerable<double[]> Corners(Data data, Places places, Request request)
    {
        double[] corners =
        [
            .. (places.Areas ?? []).SelectMany(area => area.Polygons).Take(SampleSize).SelectMany(polygon => polygon[0][..2]),
        ];
        return corners.Length == 0
            ? []
            : PointSets.Sample(data.InModelSpace(new PointSet(corners, dimension: 2), places, request), SampleSize);
    }

    /// <summary>A distance is along each component's own major axis.</summary>
    private static double LargestCovariance(CovarianceModel model, double distance) =>
        model is SumModel sum ? sum.Components.Sum(part => LargestCovariance(part, distance)) : Math.Abs(model.Covariance(distance));
}
