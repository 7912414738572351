using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The rows (trend terms, then residual) that a likelihood is computed from, in the random order that Vecchia's approximation needs.
/// Replicates, which have one location and one measurement error, are turned into their mean and their scatter about it. That loses
/// nothing: the mean of k has the noise over k, and the scatter is independent of all else and has the noise alone.
/// </summary>
internal sealed class LikelihoodRows
{
    private const string Purpose = "The fit";

    private readonly double[] _values;
    private readonly RowNoise[] _noise;
    private readonly Dictionary<double, Scatter> _scatters = [];

    /// <summary>With a nugget held at 0, replicates that have no measurement error are impossible, and are only averaged.</summary>
    public LikelihoodRows(
        FitData data,
        int[] location,
        bool nuggetIsZero,
        List<string> warnings,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        Data = data;
        memory.Reserve(data.Samples.Count * (8.0 * (Columns + data.Dimension + 2) + 4 * sizeof(int)), Purpose);
        int count = SetsOfReplicates(location, cancellation).Count(),
            replicates = 0,
            averaged = 0;
        int[] order = RandomOrder.Of(count, cancellation),
            firstRows = new int[count];
        (_values, _noise) = (new double[(long)count * Columns], new RowNoise[count]);
        foreach ((int number, List<int> set) in SetsOfReplicates(location, cancellation).Index())
        {
            int place = order[number];
            double error = data.ErrorAt(set[0]);
            bool isAveraged = nuggetIsZero && error == 0;
            (firstRows[place], _noise[place]) = (set[0], isAveraged ? new(1, 0) : new(1.0 / set.Count, error / set.Count));
            Span<double> mean = _values.AsSpan(place * Columns, Columns);
            WriteMean(set, mean);
            if (set.Count == 1)
                continue;
            if (isAveraged)
                averaged += set.Count;
            else
                replicates += AddScatter(set, mean, error, memory);
        }

        Sites = data.Samples.Sites.Take(firstRows, cancellation);
        LogJacobian = _noise.Sum(noise => -Math.Log(noise.PerNugget));
        TrendGram = GramOfAllRows(cancellation);
        if (replicates > 0)
        {
            warnings.Add(
                Invariant(
                    $"{replicates} rows share a location with another value. The fit took them for replicates, which tell the nugget."
                )
            );
        }

        if (averaged > 0)
        {
            warnings.Add(
                Invariant($"{averaged} rows at repeated locations were averaged, since the nugget is held at 0. Leave it free to use them.")
            );
        }
    }

    public FitData Data { get; }

    public PointSet Sites { get; }

    public int Count => Sites.Count;

    /// <summary>The length of a row.</summary>
    public int Columns => Data.Terms + 1;

    /// <summary>The scatter of the replicates, gathered by their measurement error.</summary>
    public IEnumerable<Scatter> Scatters => _scatters.Values;

    /// <summary>Σ ln k over the means: what ln|K| of the rows as measured has beyond that of the means and the scatters.</summary>
    public double LogJacobian { get; }

    /// <summary>The Gram matrix of the rows as measured, not factored.</summary>
    public GramMatrix TrendGram { get; }

    public ReadOnlySpan<double> this[int row] => _values.AsSpan(row * Columns, Columns);

    public RowNoise NoiseAt(int row) => _noise[row];

    private IEnumerable<List<int>> SetsOfReplicates(int[] location, CancellationToken cancellation)
    {
        foreach (List<int> rows in RepeatedRows.RowsByLocation(location, cancellation))
        {
            if (rows.Count == 1)
            {
                yield return rows;
                continue;
            }

            foreach (IGrouping<double, int> set in rows.GroupBy(Data.ErrorAt))
                yield return [.. set];
        }
    }

    private void WriteMean(List<int> set, Span<double> mean)
    {
        Span<double> row = stackalloc double[Columns];
        foreach (int member in set)
        {
            Data.Trend.Basis.WriteRow(Data.Samples, member, row);
            TensorPrimitives.MultiplyAdd(row, 1.0 / set.Count, mean, mean);
        }
    }

    private int AddScatter(List<int> set, ReadOnlySpan<double> mean, double error, MemoryBudget memory)
    {
        if (!_scatters.TryGetValue(error, out Scatter? scatter))
        {
            memory.Reserve(GramMatrix.Bytes(Columns) + Scatter.OverheadBytes, Purpose);
            _scatters[error] = scatter = new Scatter(error, new GramMatrix(Columns));
        }

        Span<double> row = stackalloc double[Columns];
        foreach (int member in set)
        {
            Data.Trend.Basis.WriteRow(Data.Samples, member, row);
            TensorPrimitives.Subtract(row, mean, row);
            scatter.Gram.Add(row);
        }

        scatter.DegreesOfFreedom += set.Count - 1;
        return set.Count;
    }

    private GramMatrix GramOfAllRows(CancellationToken cancellation)
    {
        var gram = new GramMatrix(Columns);
        double[] row = new double[Columns];
        for (int i = 0; i < Count; i++)
        {
            cancellation.Poll(i);
            TensorPrimitives.Multiply(this[i], 1 / Math.Sqrt(_noise[i].PerNugget), row);
            gram.Add(row);
        }

        foreach (Scatter scatter in Scatters)
            gram.Add(scatter.Gram);
        return gram;
    }

    /// <summary>Σ d·dᵀ over the differences d of some replicates from their means.</summary>
    public sealed record Scatter(double Error, GramMatrix Gram)
    {
        /// <summary>The objects and the entry in a dictionary.</summary>
        public const int OverheadBytes = 160;

        /// <summary>The number of those replicates, less the number of their means.</summary>
        public int DegreesOfFreedom { get; set; }
    }
}

/// <summary>The variance of what a row has that no other shares: a share of the nugget, and a measurement error.</summary>
internal readonly record struct RowNoise(double PerNugget, double Error)
{
    public double With(double nugget) => PerNugget * nugget + Error;
}
