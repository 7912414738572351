using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The semivariance of measurements by distance, for the bins that hold pairs.</summary>
public sealed class EmpiricalVariogram
{
    /// <summary>The most pairs that are visited, a few seconds' work. Larger data are subsampled.</summary>
    internal const double MaxPairs = 2e9;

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
        memory.Reserve(200.0 * samples.Count, "The variogram");
        return Estimate(samples, options, MaxPairs, cancellation);
    }

    internal static EmpiricalVariogram Estimate(Samples samples, VariogramOptions options, double maxPairs, CancellationToken cancellation)
    {
        if (options.Azimuth is not null && samples.Sites.Dimension == 1)
            throw Require.Invalid("azimuth", "needs dimension 2 or 3");
        double diagonal = samples.Sites.Diagonal(),
            maxLag = options.MaxLag ?? 0.33333 * diagonal;
        if (diagonal == 0)
            throw new NotComputableException("A variogram needs data at two or more locations.");

        List<string> warnings = [];
        var sums = new PairSums(samples, options, maxLag);
        int[]? order = null;
        for (int count = samples.Count; sums.Candidates() is var pairs && pairs > maxPairs; )
        {
            count = (int)(0.95 * count * Math.Sqrt(maxPairs / pairs));
            order ??= new PhiloxNoise(seed: 0, realization: 0).Permutation(samples.Count);
            sums = new PairSums(samples.Take(order[..count]), options, maxLag);
            warnings = [Invariant($"The {samples.Count} rows have too many pairs, so a reproducible sample of {count} was used.")];
        }

        PairSums.Bin[] bins = [.. sums.Compute(cancellation).Where(bin => bin.Pairs > 0)];
        if (bins.Length == 0)
        {
            warnings.Add(
                Invariant($"No pair of sites is within maxLag ({maxLag:G6}){(options.Azimuth is null ? "" : " in this direction")}.")
            );
        }

        return new EmpiricalVariogram(bins, options.Estimator, warnings);
    }

    private static double Semivariance(PairSums.Bin bin, VariogramEstimator estimator) =>
        estimator == VariogramEstimator.Cressie
            ? Math.Pow(bin.Differences / bin.Pairs, 4) / (0.457 + 0.494 / bin.Pairs) / 2
            : bin.Differences / bin.Pairs / 2;
}
