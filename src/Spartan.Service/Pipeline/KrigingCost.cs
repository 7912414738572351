using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Service.Pipeline;

/// <summary>The part of <see cref="CostModel"/> that judges, from a few targets, which systems kriging will solve.</summary>
internal static class KrigingCost
{
    // Besides its factorisation, a neighbourhood costs this for each neighbour's search, and for gathering each pair.
    private const double NeighbourSearch = 4e-8,
        NeighbourPair = 3e-9;

    /// <param name="model">The covariance model.</param>
    /// <param name="samples">The data.</param>
    /// <param name="options">The neighbourhood.</param>
    /// <param name="targets">The targets.</param>
    /// <param name="passes">How many times every target is kriged.</param>
    /// <param name="multiplyAddsPerTarget">What a target costs in the system of all the data, given their number.</param>
    public static Cost Of(
        CovarianceModel model,
        Samples samples,
        KrigingOptions options,
        Locations targets,
        double passes,
        Func<double, double> multiplyAddsPerTarget
    )
    {
        // With over maxGlobalPoints rows the library refuses, unless repeated locations make them fewer: by how many, we cannot tell.
        double allData = samples.Count <= KrigingOptions.MaxGlobalPoints ? samples.Count : 0;
        double Global(double size) => size < samples.Count ? 0 : CostModel.Target(model, allData, multiplyAddsPerTarget(allData));
        double Local(double size) => size < samples.Count ? Neighbourhood(model, Math.Min(size, KrigingOptions.MaxNeighbors)) : 0;

        double[] sizes =
            options.MaxDistance is { } radius && targets.Count > 0 ? SitesWithin(radius, samples.Sites, targets) : [samples.Count];
        sizes = [.. sizes.Select(size => Math.Min(size, options.Neighbors ?? int.MaxValue))];
        double count = passes * targets.Count,
            factorisation = sizes.Contains(samples.Count)
                ? CostModel.Factorisation(model, Math.Min(samples.Count, KrigingOptions.MaxGlobalPoints))
                : 0;
        return new Cost(factorisation + count * sizes.Average(Global), "Give neighbors, such as 32, or ask for fewer targets.")
            + new Cost(
                count * sizes.Average(Local),
                "Give fewer neighbors, such as 32, or a smaller maxDistance, or ask for fewer targets."
            );
    }

    private static double Neighbourhood(CovarianceModel model, double size) =>
        size * NeighbourSearch + size * size / 2 * NeighbourPair + CostModel.Factorisation(model, size);

    /// <summary>The number of sites within a radius of each of a few targets, judged from a sample of the sites.</summary>
    private static double[] SitesWithin(double radius, Locations sites, Locations targets)
    {
        const int SampledTargets = 32,
            SampledSites = 4096;
        double[][] sample = Sample(sites, SampledSites);
        return Array.ConvertAll(Sample(targets, SampledTargets), target =>
            (double)sites.Count * sample.Count(site => TensorPrimitives.Distance<double>(site, target) <= radius) / sample.Length
        );
    }

    private static double[][] Sample(Locations places, int size)
    {
        // Even steps could all fall in one column of a grid. The seed is fixed, so a request always has the same estimate.
        var random = new Random(0);
        double[][] points = new double[Math.Min(size, places.Count)][];
        for (int i = 0; i < points.Length; i++)
            places.GetPoint(places.Count <= size ? i : random.Next(places.Count), points[i] = new double[places.Dimension]);
        return points;
    }
}
