using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Maps;
using Spartan.Models;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;

namespace Spartan.Service.Pipeline;

/// <summary>The part of <see cref="CostModel"/> that judges, from a few targets, which systems kriging will solve.</summary>
internal sealed class KrigingCost(CovarianceModel model, Samples samples, KrigingOptions options, Work work)
{
    // Besides its factorisation, a neighbourhood costs this for each neighbour's search, and for gathering each pair.
    private const double NeighbourSearch = 1.5e-8,
        NeighbourPair = 3e-10;

    // Copying a row, looking for its repeats and putting it in a tree.
    private const double PreparingRow = 4e-7;

    // The moments of one back-transformed point of a block, and its share of the block's pairs.
    private const double BackTransformingPoint = 3e-7;

    // Kriging by fast sums, on the data and models that suit it best: for each row that is solved for, each estimate and each variance.
    private const double IteratedRow = 1.2e-5,
        FastTarget = 5e-7,
        FastVariance = 2e-6;

    // With more neighbours than this, the library factors once for nearby targets that have the same ones.
    internal const int MaxUnsharedNeighbours = 200;

    // Finding out how many targets share their neighbours takes some passes over the sites, which is worth it only for work of
    // so many core-seconds.
    private const double MinSecondsToSurvey = 2;

    /// <summary>Whether the system of all the data has been prepared already.</summary>
    public bool IsSolved { get; init; }

    private bool UsesAllData => options.MaxDistance is null && !(options.Neighbors < samples.Count);

    private bool Iterates => UsesAllData && samples.Count > KrigingOptions.MaxGlobalPoints;

    /// <summary>A variance takes a triangular solve for each target, and an estimate alone a dot product.</summary>
    public Cost Prediction(Locations targets, bool withVariance = true) =>
        UsesFastSums(targets.Count, withVariance ? targets.Count : 0)
            ? Fast(solves: 1, targets.Count, withVariance ? targets.Count : 0)
            : Of(targets, passes: 1, multiplyAddsPerTarget: sites => withVariance ? sites * sites / 2 : sites);

    /// <summary>What means add to the kriging of their centres: each of a block's points has its covariances, and with a transform, a solve.</summary>
    public Cost Means(Locations blocks, int pointsPerBlock, bool areTransformed)
    {
        double points = (double)blocks.Count * pointsPerBlock;
        if (
            UsesFastSums(points, variances: 0)
            && (samples.Count > KrigingOptions.MaxGlobalPoints || (!areTransformed && blocks.Count > samples.Count))
        )
        {
            return new Cost(points * (FastTarget + (areTransformed ? BackTransformingPoint : 0)), "Ask for fewer cells or areas.");
        }

        double perPoint = NeighbourCounts(blocks)
            .Average(sites => CostModel.Target(model, sites, areTransformed ? sites * sites / 2 : sites));
        return new Cost(
            points * (perPoint + (areTransformed ? BackTransformingPoint : 0)),
            "Ask for fewer cells or areas, or give neighbors, such as 32."
        );
    }

    /// <summary>
    /// As kriging to the sites. With one system, each solve starts at its own row, which leaves a third of the work. In folds, each
    /// copies the other rows and makes a system of them.
    /// </summary>
    public Cost CrossValidation(int? folds)
    {
        if (Iterates)
            return Fast(solves: folds ?? 1, samples.Count, samples.Count);
        if (folds is not { } count)
            return Of(samples.Sites, passes: 1, multiplyAddsPerTarget: sites => sites * sites / 6);
        double known = samples.Count * (1 - 1.0 / count),
            factors = 0;
        if (NeighbourCounts(samples.Sites).Contains(samples.Count))
            factors = (count - 1) * CostModel.Factorisation(model, Math.Min(known, KrigingOptions.MaxGlobalPoints));
        return Prediction(samples.Sites) + new Cost(factors + count * known * PreparingRow, "Give folds, such as 10, or neighbors.");
    }

    /// <summary>A window on a prepared layer, which takes fast sums sooner than one request for a map does.</summary>
    public Cost Window(Locations pixels, bool withVariance) =>
        UsesAllData && (!withVariance || samples.Count > MapLayer.MaxExactLocations)
            ? Fast(solves: 0, pixels.Count, withVariance ? pixels.Count : 0)
            : Prediction(pixels, withVariance);

    /// <summary>What conditioning adds to the fields. It kriges once for each batch, and needs no variance.</summary>
    public Cost Conditioning(Locations targets, int realizations)
    {
        if (Iterates)
        {
            return Fast(realizations, (double)realizations * targets.Count, variances: 0) with
            {
                Remedy = "Split the ensemble with firstRealization, or give neighbors, such as 32.",
            };
        }

        double batches = Math.Ceiling((double)realizations / Ensemble.BatchSize(8.0 * targets.Count));
        Cost cost = Of(targets, batches, multiplyAddsPerTarget: sites => sites * realizations / batches);
        return cost with { Remedy = "Give fewer neighbors, such as 32, ask for fewer cells, or split the ensemble with firstRealization." };
    }

    private bool UsesFastSums(double points, double variances) => UsesAllData && Kriging.UsesFastSums(samples.Count, points, variances);

    private Cost Fast(double solves, double points, double variances) =>
        new(
            (
                IsSolved ? samples.Count * FastTarget
                : Iterates ? solves * samples.Count * IteratedRow
                : CostModel.Factorisation(model, samples.Count)
            )
                + points * FastTarget
                + variances * FastVariance,
            "Ask for fewer targets, or for the estimate alone."
        );

    /// <summary>Some of the numbers below a count. Even steps could all fall in one column of a grid.</summary>
    private static IEnumerable<int> Sample(int count, int size)
    {
        // The seed is fixed, so a request always has the same estimate.
        var random = new Random(0);
        return count <= size ? Enumerable.Range(0, count) : [.. Enumerable.Range(0, size).Select(_ => random.Next(count))];
    }

    /// <param name="targets">The targets.</param>
    /// <param name="passes">How many times every target is kriged.</param>
    /// <param name="multiplyAddsPerTarget">What a target costs in a factored system, given its size.</param>
    private Cost Of(Locations targets, double passes, Func<double, double> multiplyAddsPerTarget)
    {
        double[] sizes = NeighbourCounts(targets);
        double count = passes * targets.Count;
        double Solve(double size) => CostModel.Target(model, size, multiplyAddsPerTarget(size));
        double OverLocalTargets(Func<double, double> seconds) =>
            count * sizes.Average(size => size < samples.Count ? seconds(Math.Min(size, KrigingOptions.MaxNeighbors)) : 0);

        double factors = OverLocalTargets(size => size * size / 2 * NeighbourPair + CostModel.Factorisation(model, size));
        if (factors > MinSecondsToSurvey && sizes.Max() > MaxUnsharedNeighbours)
            factors = Math.Max(factors * ShareWithNewNeighbours(targets), OverLocalTargets(Solve));
        var local = new Cost(
            factors + OverLocalTargets(size => size * NeighbourSearch),
            "Give fewer neighbors, such as 32, or a smaller maxDistance, or ask for fewer targets."
        );
        if (!sizes.Contains(samples.Count))
            return local;

        // The library refuses a radius that holds over maxGlobalPoints locations. Rows may share locations, which cannot be told here, so
        // such a system is counted at the largest size allowed, and without its solves.
        double factorisation = IsSolved ? 0 : CostModel.Factorisation(model, Math.Min(samples.Count, KrigingOptions.MaxGlobalPoints)),
            solves = count * sizes.Average(size => size == samples.Count && size <= KrigingOptions.MaxGlobalPoints ? Solve(size) : 0);
        return new Cost(factorisation + solves, "Give neighbors, such as 32, or ask for fewer targets.") + local;
    }

    /// <summary>How many neighbours each of a few targets has, judged from a sample of the sites.</summary>
    private double[] NeighbourCounts(Locations targets)
    {
        const int SampledTargets = 32,
            SampledSites = 4096;
        double limit = Math.Min(samples.Count, options.Neighbors ?? int.MaxValue);
        if (options.MaxDistance is not { } radius || targets.Count == 0)
            return [limit];

        double[][] sites = [.. Sample(samples.Count, SampledSites).Select(site => PointSets.At(samples.Sites, site))];
        double Within(double[] target) =>
            (double)samples.Count * sites.Count(site => TensorPrimitives.Distance<double>(site, target) <= radius) / sites.Length;
        return [.. Sample(targets.Count, SampledTargets).Select(target => Math.Min(limit, Within(PointSets.At(targets, target))))];
    }

    /// <summary>The share of the targets whose neighbours are not those of the target before, judged from a few.</summary>
    private double ShareWithNewNeighbours(Locations targets)
    {
        const int SampledTargets = 16;
        bool IsNew(int target) =>
            target == 0 || !NeighboursOf(PointSets.At(targets, target)).SetEquals(NeighboursOf(PointSets.At(targets, target - 1)));
        return Sample(targets.Count, SampledTargets).Average(target => IsNew(target) ? 1 : 0);
    }

    private HashSet<int> NeighboursOf(double[] target)
    {
        int limit = Math.Min(options.Neighbors ?? int.MaxValue, KrigingOptions.MaxNeighbors);
        var farthestFirst = new PriorityQueue<int, double>();
        Span<double> point = stackalloc double[target.Length];
        for (int site = 0; site < samples.Count; site++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            samples.Sites.GetPoint(site, point);
            double distance = TensorPrimitives.Distance<double>(point, target);
            if (distance > options.MaxDistance)
                continue;
            if (farthestFirst.Count < limit)
                farthestFirst.Enqueue(site, -distance);
            else
                farthestFirst.EnqueueDequeue(site, -distance);
        }

        return [.. farthestFirst.UnorderedItems.Select(item => item.Element)];
    }
}
