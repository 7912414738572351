using Spartan.Geometry;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The semivariance of measurements by distance, for the bins that hold pairs.</summary>
public sealed class EmpiricalVariogram
{
    /// <summary>The most pairs that are visited, a few seconds' work. Larger data are subsampled.</summary>
    internal const double MaxPairs = 2e9;

    // A model's mean over a bin is known well from far fewer pairs.
    private const double MaxExpectedPairs = 1e8;

    // The default largest lag over the diagonal of the sites' box. It is gstat's number, which is not quite a third.
    private const double DefaultLagShare = 0.33333;

    // The pairs are only estimated, so a subsample aims a little low, and one is nearly always enough.
    private const double SubsampleMargin = 0.95;

    // The pair sums keep five numbers for each row, in blocks that may be half empty, and the blocks' bounds and order.
    private const int BlockBytesPerRow = 2 * 5 * sizeof(double) + 8;

    // A row's group as a number, also in a subsample, and at worst a group of its own to find the largest.
    private const int GroupBytesPerRow = 2 * sizeof(double) + 96;

    // They also keep up to 128 partial sums of three numbers for each bin.
    private const int BytesPerBin = 128 * 3 * sizeof(double);

    private EmpiricalVariogram(PairSums.Bin[] bins, VariogramEstimator estimator, List<string> warnings)
    {
        Lags = [.. bins.Select(bin => bin.Distances / bin.Pairs)];
        Pairs = [.. bins.Select(bin => (long)bin.Pairs)];
        Values = [.. bins.Select(bin => Require.Representable(Semivariance(bin, estimator), "The semivariance"))];
        Warnings = warnings;
    }

    /// <summary>The mean distance of each bin's pairs.</summary>
    public IReadOnlyList<double> Lags { get; }

    /// <summary>The semivariance of each bin.</summary>
    public IReadOnlyList<double> Values { get; }

    /// <summary>The number of pairs in each bin.</summary>
    public IReadOnlyList<long> Pairs { get; }

    /// <summary>What the user should know, such as that the data were subsampled.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>Estimates the variogram, as gstat does.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">The bins and direction.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static EmpiricalVariogram Estimate(
        Samples samples,
        VariogramOptions? options = null,
        CancellationToken cancellation = default
    ) => Estimate(samples, options ?? new VariogramOptions(), MaxPairs, cancellation);

    /// <summary>Estimates the variogram within a memory budget.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">The bins and direction.</param>
    /// <param name="memory">The memory allowed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static EmpiricalVariogram Estimate(
        Samples samples,
        VariogramOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        long mark = memory.Reserved;
        memory.Reserve(Bytes(samples, options), "The variogram");
        EmpiricalVariogram variogram = Estimate(samples, options, MaxPairs, cancellation);
        memory.ReleaseTo(mark);
        return variogram;
    }

    /// <summary>
    /// The variogram that a model expects of these sites: its mean semivariance over each bin's pairs, with the measurement errors.
    /// A bin holds pairs of many directions, so this, and not the curve along any one, is what an anisotropic model should match.
    /// </summary>
    /// <param name="model">The covariance model.</param>
    /// <param name="samples">The sites and any errors; the values are not used.</param>
    /// <param name="options">The bins and direction.</param>
    /// <param name="memory">The memory allowed.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static EmpiricalVariogram ExpectedOf(
        CovarianceModel model,
        Samples samples,
        VariogramOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        model.RequireDimensionOf(samples.Sites, "data");
        long mark = memory.Reserved;
        memory.Reserve(Bytes(samples, options, MaxExpectedPairs) + 8.0 * samples.Count, "The variogram");
        Samples errors = samples.WithValues(samples.ErrorVariances ?? new double[samples.Count]);
        EmpiricalVariogram expected = Estimate(
            errors,
            options with
            {
                Estimator = VariogramEstimator.Matheron,
            },
            MaxExpectedPairs,
            cancellation,
            model.BoundedOn(samples.Sites)
        );
        memory.ReleaseTo(mark);
        return expected;
    }

    /// <summary>The most that an estimate takes: the rows' blocks, and a subsample's too if the pairs could be too many.</summary>
    internal static double Bytes(Samples samples, VariogramOptions options, double maxPairs = MaxPairs)
    {
        double whole = KdTree.BytesPerPoint + BlockBytesPerRow + (options.Groups is null ? 0 : GroupBytesPerRow),
            subsample = RandomOrder.BytesPerRow + sizeof(int) + samples.WithoutDrift().BytesPerRow + BlockBytesPerRow;
        // Half-empty blocks count as full, which can make the pairs seem four times as many.
        bool maySubsample = 2.0 * samples.Count * samples.Count > maxPairs;
        return samples.Count * (whole + (maySubsample ? subsample : 0)) + BytesPerBin * options.Bins;
    }

    internal static EmpiricalVariogram Estimate(
        Samples samples,
        VariogramOptions options,
        double maxPairs,
        CancellationToken cancellation,
        CovarianceModel? model = null
    )
    {
        if (options.Azimuth is not null && samples.Sites.Dimension == 1)
            throw Require.Invalid("azimuth", "needs dimension 2 or 3");
        if (options.Dip is not null && samples.Sites.Dimension != 3)
            throw Require.Invalid("dip", "needs dimension 3");
        if (options.Bandwidth is not null && !options.HasDirection)
            throw Require.Invalid("bandwidth", "needs a direction: give azimuth or dip");
        Require.Length(options.Groups?.Count ?? samples.Count, samples.Count, "groups");
        if (samples.Sites.Diagonal() == 0)
            throw new NotComputableException("A variogram needs data at two or more locations.");
        double maxLag = options.MaxLag ?? DefaultLagShare * Reach(samples.Sites, options, cancellation);

        List<string> warnings = [];
        (PairSums sums, int rows) = WithinMaxPairs(
            options.Groups is { } groups
                ? samples.WithDrift([
                    [.. groups.Select(group => (double)group)],
                ])
                : samples.WithoutDrift(),
            some => new PairSums(some, options, maxLag, model, cancellation),
            maxPairs,
            cancellation
        );
        if (rows < samples.Count)
            warnings.Add(Invariant($"The {samples.Count} rows have too many pairs, so a reproducible sample of {rows} was used."));

        PairSums.Bin[] bins = [.. sums.Compute(cancellation).Where(bin => bin.Pairs > 0)];
        if (bins.Length == 0)
        {
            warnings.Add(
                Invariant($"No pair of sites is within maxLag ({maxLag:G6}){(options.HasDirection ? " in this direction" : "")}")
                    + (options.Groups is null ? "." : " in one group.")
            );
        }

        return new EmpiricalVariogram(bins, options.Estimator, warnings);
    }

    /// <summary>How far apart the pairs that count can be. Holes are far shorter than a site is wide, and need finer bins.</summary>
    private static double Reach(PointSet sites, VariogramOptions options, CancellationToken cancellation)
    {
        (double east, double north, double up) = Sector.DirectionOf(options);
        double ReachOf(PointSet some) =>
            options.Dip is null
                ? some.Diagonal()
                : Math.Abs(east) * some.Width(0) + Math.Abs(north) * some.Width(1) + Math.Abs(up) * some.Width(2);
        double reach = options.Groups is { } groups
            ? Enumerable.Range(0, sites.Count).GroupBy(row => groups[row]).Max(rows => ReachOf(sites.Take([.. rows], cancellation)))
            : ReachOf(sites);
        return reach > 0 ? reach : sites.Diagonal();
    }

    /// <summary>The sums of all the rows, or of a random sample of them that has few enough pairs, and the number of rows used.</summary>
    private static (PairSums Sums, int Rows) WithinMaxPairs(
        Samples samples,
        Func<Samples, PairSums> sumsOf,
        double maxPairs,
        CancellationToken cancellation
    )
    {
        int[]? order = null;
        Samples used = samples;
        while (true)
        {
            PairSums sums = sumsOf(used);
            double pairs = sums.PairsToVisit(cancellation);
            if (pairs <= maxPairs)
                return (sums, used.Count);

            // The pairs go as the square of the rows.
            int rows = (int)(SubsampleMargin * used.Count * Math.Sqrt(maxPairs / pairs));
            order ??= RandomOrder.Of(samples.Count, cancellation);
            used = samples.Take(order[..rows], cancellation);
        }
    }

    private static double Semivariance(PairSums.Bin bin, VariogramEstimator estimator)
    {
        double mean = bin.Differences / bin.Pairs;
        // Cressie and Hawkins (1980) average |difference|^½, and their divisor removes the bias for Gaussian data.
        return estimator == VariogramEstimator.Cressie ? Math.Pow(mean, 4) / (0.457 + 0.494 / bin.Pairs) / 2 : mean / 2;
    }
}
