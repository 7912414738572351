using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Measurements at sites in 1 to 3 dimensions.</summary>
public sealed class Samples
{
    // About a millisecond's reading.
    private const int ValuesPerCheck = 1 << 20;

    /// <summary>Copies the measurements.</summary>
    /// <param name="sites">Where they were made.</param>
    /// <param name="values">A value for each site.</param>
    /// <param name="drift">Covariates for an external drift, each with a value for each site.</param>
    public Samples(PointSet sites, ReadOnlySpan<double> values, IReadOnlyList<double[]>? drift = null)
    {
        Require.Between(sites.Dimension, 1, 3, "dimension");
        if (sites.Count == 0)
            throw Require.Invalid("data", "holds no usable rows");
        Require.Length(values.Length, sites.Count, nameof(values));
        Require.AllFinite(values, nameof(values));
        double[][] covariates = CheckedDrift(drift, sites.Count, CancellationToken.None);
        (Sites, Observed, Covariates) = (sites, values.ToArray(), [.. covariates.Select(column => column.ToArray())]);
    }

    // Shares arrays that are already checked.
    private Samples(double[] observed, double[][] covariates, double[]? errors, PointSet sites) =>
        (Sites, Observed, Covariates, ErrorVariances) = (sites, observed, covariates, errors);

    /// <summary>Where the measurements were made.</summary>
    public PointSet Sites { get; }

    /// <summary>The number of measurements.</summary>
    public int Count => Sites.Count;

    /// <summary>The value at each site.</summary>
    public IReadOnlyList<double> Values => field ??= Observed.AsReadOnly();

    /// <summary>The covariates of an external drift, each with a value for each site.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Drift => field ??= [.. Covariates.Select(column => column.AsReadOnly())];

    /// <summary>The variance of each value's measurement error, if <see cref="WithErrors"/> gave them.</summary>
    public IReadOnlyList<double>? Errors => field ??= ErrorVariances?.AsReadOnly();

    // The arrays behind those three, which the library reads and never writes.
    internal double[] Observed { get; }

    internal double[][] Covariates { get; }

    internal double[]? ErrorVariances { get; }

    /// <summary>What one row takes in a copy: its coordinates, its value, its covariates and its error.</summary>
    internal double BytesPerRow => 8.0 * (Sites.Dimension + 1 + Covariates.Length + (ErrorVariances is null ? 0 : 1));

    /// <summary>The same measurements, each with a known error that is no part of the field. Kriging and fits allow for it.</summary>
    /// <param name="errors">The variance of each value's error, which is copied.</param>
    public Samples WithErrors(ReadOnlySpan<double> errors)
    {
        Require.Length(errors.Length, Count, nameof(errors));
        Require.AllNonNegative(errors, nameof(errors));
        return new Samples(Observed, Covariates, errors.ToArray(), Sites);
    }

    /// <summary>The measurements less their least-squares trend and drift, whose variogram is the one that a model describes.</summary>
    /// <param name="trend">The form of the mean. The drift covariates are added to it.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Samples Residuals(Trend trend, MemoryBudget? memory = null, CancellationToken cancellation = default) =>
        new LeastSquaresTrend(this, trend, memory ?? MemoryBudget.OfMachine(), cancellation).Residuals.WithoutDrift();

    internal double ErrorAt(int row) => ErrorVariances?[row] ?? 0;

    /// <summary>Halfway between the extreme values. Taking it from them saves the digits that a large mean would cost.</summary>
    internal double Midrange() => TensorPrimitives.Min<double>(Observed) / 2 + TensorPrimitives.Max<double>(Observed) / 2;

    /// <summary>The caller's own columns, not copies, once each is known to hold a finite number for every place.</summary>
    internal static double[][] CheckedDrift(IReadOnlyList<double[]>? drift, int count, CancellationToken cancellation)
    {
        double[][] columns = [.. drift ?? []];
        foreach (double[] column in columns)
        {
            Require.Length(column.Length, count, nameof(drift));
            // Only a faulty column goes through the check that says where, since that check cannot be stopped.
            Cores.ForRanges(
                count,
                ValuesPerCheck,
                (start, length) =>
                {
                    if (!TensorPrimitives.IsFiniteAll<double>(column.AsSpan(start, length)))
                        Require.AllFinite(column, nameof(drift));
                },
                cancellation
            );
        }

        return columns;
    }

    internal Samples At(PointSet sites) => new(Observed, Covariates, ErrorVariances, sites);

    /// <summary>The same sites and covariates with other values, which are not copied.</summary>
    internal Samples WithValues(double[] values) => new(values, Covariates, ErrorVariances, Sites);

    internal Samples WithDrift(params double[][] covariates) => new(Observed, covariates, ErrorVariances, Sites);

    internal Samples WithoutErrors() => new(Observed, Covariates, errors: null, Sites);

    internal Samples WithoutDrift() => WithDrift();

    internal Samples Take(int[] rows, CancellationToken cancellation)
    {
        double[] Gather(double[] column)
        {
            double[] taken = new double[rows.Length];
            for (int i = 0; i < rows.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                taken[i] = column[rows[i]];
            }

            return taken;
        }

        return Derive(Sites.Take(rows, cancellation), Gather);
    }

    /// <summary>
    /// Averages the rows at each repeated location, with a warning, but for those that have an error of their own. Also gives each
    /// row's place in the result, or null if none was averaged.
    /// </summary>
    internal (Samples Merged, int[]? Location) MergeRepeats(List<string> warnings, MemoryBudget memory, CancellationToken cancellation)
    {
        memory.Reserve((double)Repeats.BytesPerPoint * Count, "Indexing the data");
        (int[] first, int[] location) = Repeats.Find(Sites, cancellation, standsAlone: row => ErrorAt(row) > 0);
        if (first.Length == Count)
            return (this, null);

        memory.Reserve((BytesPerRow + sizeof(int)) * first.Length, "Averaging the repeated locations");
        int[] rowsAt = new int[first.Length];
        foreach (int number in location)
            rowsAt[number]++;
        int repeated = rowsAt.Count(rows => rows > 1);
        warnings.Add(Invariant($"{Count - first.Length + repeated} rows at {repeated} repeated location(s) were averaged."));

        double[] Means(double[] column)
        {
            double[] means = new double[first.Length];
            for (int i = 0; i < column.Length; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                means[location[i]] += column[i] / rowsAt[location[i]];
            }

            return means;
        }

        return (Derive(Sites.Take(first, cancellation), Means), location);
    }

    private Samples Derive(PointSet sites, Func<double[], double[]> derive) =>
        new(derive(Observed), [.. Covariates.Select(derive)], ErrorVariances is null ? null : derive(ErrorVariances), sites);
}
