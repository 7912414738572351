using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Measurements at sites in 1 to 3 dimensions.</summary>
public sealed class Samples
{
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
        (Sites, Observed, Covariates) = (sites, values.ToArray(), CheckedDrift(drift, sites.Count));
    }

    /// <summary>Where the measurements were made.</summary>
    public PointSet Sites { get; }

    /// <summary>The number of measurements.</summary>
    public int Count => Sites.Count;

    /// <summary>The value at each site.</summary>
    public IReadOnlyList<double> Values => field ??= Observed.AsReadOnly();

    /// <summary>The covariates of an external drift, each with a value for each site.</summary>
    public IReadOnlyList<IReadOnlyList<double>> Drift => field ??= [.. Covariates.Select(column => column.AsReadOnly())];

    // The arrays behind those two, which the library reads and never writes.
    internal double[] Observed { get; }

    internal double[][] Covariates { get; }

    internal static double[][] CheckedDrift(IReadOnlyList<double[]>? drift, int count)
    {
        foreach (double[] column in drift ?? [])
        {
            Require.Length(column.Length, count, nameof(drift));
            Require.AllFinite(column, nameof(drift));
        }

        return [.. (drift ?? []).Select(column => column.ToArray())];
    }

    internal Samples At(Locations sites) => new(PointSet.Of(sites), Observed, Covariates);

    internal Samples Take(int[] indices) => Derive(Sites.Take(indices), column => Array.ConvertAll(indices, i => column[i]));

    /// <summary>Averages the rows at each repeated location, with a warning; also gives each row's place in the result.</summary>
    internal (Samples Merged, int[] Location) MergeRepeats(List<string> warnings)
    {
        (int[] first, int[] location) = Sites.Distinct();
        if (first.Length == Count)
            return (this, location);

        int[] rows = new int[first.Length];
        foreach (int number in location)
            rows[number]++;
        int repeated = rows.Count(count => count > 1);
        warnings.Add(Invariant($"{Count - first.Length + repeated} rows at {repeated} repeated location(s) were averaged."));
        return (Derive(Sites.Take(first), column =>
            {
                double[] means = new double[first.Length];
                for (int i = 0; i < column.Length; i++)
                    means[location[i]] += column[i] / rows[location[i]];
                return means;
            }), location);
    }

    private Samples Derive(PointSet sites, Func<double[], double[]> column) => new(sites, column(Observed), [.. Covariates.Select(column)]);
}
