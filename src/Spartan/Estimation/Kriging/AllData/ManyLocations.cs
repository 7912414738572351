using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Chooses how to krige from more locations than are usually factored.</summary>
internal static class ManyLocations
{
    // The factor of so many takes about a minute on two cores. It must leave some memory for the targets.
    private const int MaxFactoredLocations = 25_000;
    private const double FactorShare = 0.75;

    // The trees halve their cube 21 to 30 times, which must get down to the spacing of the data.
    private const double MaxSpread = 1e5;

    /// <summary>
    /// Kriging by iteration. Where the dense system is within reach, it takes over from an iteration that fails, or that has taken as long
    /// as the factor would, as it does for a very smooth model with a tiny nugget.
    /// </summary>
    public static Kriging Choose(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
    {
        (int count, long mark) = (setup.Data.Count, memory.Reserved);
        bool canFactor =
            count <= MaxFactoredLocations && DenseSystem.Bytes(count, setup.Basis.Terms, Cores.Count) <= FactorShare * memory.Available;
        if (StrayLocation(setup.Data.Sites) is { } stray)
        {
            return canFactor
                ? new GlobalKriging(setup, memory, cancellation)
                : throw new NotComputableException(
                    Invariant(
                        $"The location ({string.Join(", ", stray.Select(part => Invariant($"{part:G6}")))}) is over {MaxSpread:N0} times as far out as most, "
                    ) + "which kriging from all the data cannot resolve. Remove such rows, or give neighbors."
                );
        }

        var solver = new IterativeSolver(setup, memory, cancellation);
        try
        {
            return new FastKriging(
                setup,
                solver,
                memory,
                canFactor ? solver.Solve(setup.LessMean(), maxCost: Math.Pow(count, 3) / 6, cancellation) : null
            );
        }
        catch (NotComputableException)
        {
            memory.ReleaseTo(mark);
            return new GlobalKriging(setup, memory, cancellation);
        }
    }

    /// <summary>A site that lies far beyond the middle nine tenths, as one at a no-data code does, if there is one.</summary>
    private static double[]? StrayLocation(PointSet sites)
    {
        const int Sampled = 1000;
        double[][] sorted =
        [
            .. Enumerable
                .Range(0, sites.Dimension)
                .Select(axis =>
                    (double[])
                        [.. Enumerable.Range(0, Sampled).Select(i => sites.Axis(axis)[(int)((long)i * sites.Count / Sampled)]).Order()]
                ),
        ];
        double spread = sorted.Max(along => along[^(Sampled / 20)] - along[Sampled / 20]);
        for (int axis = 0; axis < sites.Dimension && spread > 0; axis++)
        {
            foreach (double end in (ReadOnlySpan<double>)[sites.Bounds(axis).Minimum, sites.Bounds(axis).Maximum])
            {
                if (Math.Abs(end - sorted[axis][Sampled / 2]) <= MaxSpread * spread)
                    continue;
                double[] stray = new double[sites.Dimension];
                sites.GetPoint(sites.Axis(axis).IndexOf(end), stray);
                return stray;
            }
        }

        return null;
    }
}
