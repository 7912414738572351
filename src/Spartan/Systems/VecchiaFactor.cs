using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// A sparse matrix U with UᵀU near the inverse of a covariance matrix (Vecchia 1988). In a fixed random order, each site is regressed
/// on its nearest earlier ones under the model's anisotropy, and its row of U is that regression's residual over its deviation. Early
/// sites have distant neighbours and late ones close neighbours, so every scale is whitened.
/// </summary>
internal sealed unsafe class VecchiaFactor
{
    private const int Width = NeighbourSystems.Width,
        SitesPerPiece = 64 * Width,
        RowsPerPiece = 4096;

    // By dimension. More neighbours save iterations, but cost more than those.
    private static readonly int[] NeighbourCounts = [12, 16, 56];

    // Near sites have near rows, and the columns are in the rows' order, which keeps a row's values in the cache.
    private readonly int[] _siteOfRow;

    // A row has the site itself and then its neighbours.
    private readonly int _rowLength;
    private readonly int[] _columns;
    private readonly double[] _entries;

    private VecchiaFactor(int[] siteOfRow, int neighbours)
    {
        (_siteOfRow, _rowLength) = (siteOfRow, neighbours + 1);
        (_columns, _entries) = (new int[Count * _rowLength], new double[Count * _rowLength]);
    }

    public int Count => _siteOfRow.Length;

    public static double Bytes(int count, int dimension) => (sizeof(int) + sizeof(double)) * (NeighbourCounts[dimension - 1] + 2.0) * count;

    /// <summary>What making one takes besides.</summary>
    public static double WorkingBytes(int count, int dimension) =>
        (EarlierNeighbours.BytesPerPoint + 3 * RandomOrder.BytesPerRow + 2.0 * sizeof(double) * dimension) * count
        + Cores.Count * NeighbourSystems.Bytes(NeighbourCounts[dimension - 1], dimension);

    /// <summary>Null if some site adds too little to what its neighbours say, so that the matrix is singular.</summary>
    public static VecchiaFactor? TryCreate(CovarianceModel model, PointSet sites, Func<int, double> errorAt, CancellationToken cancellation)
    {
        int[] order = RandomOrder.Of(sites.Count, cancellation);
        PointSet shuffled = sites.Take(order, cancellation);
        var earlier = new EarlierNeighbours(model.LeadingMetric.Apply(shuffled, cancellation), cancellation);
        int[] steps = earlier.SpatialOrder();
        int capacity = NeighbourCounts[sites.Dimension - 1];
        var factor = new VecchiaFactor(Array.ConvertAll(steps, step => order[step]), capacity);
        int[] rowOfStep = new int[steps.Length];
        for (int row = 0; row < steps.Length; row++)
            rowOfStep[steps[row]] = row;
        bool isSingular = false;
        void Regress(int start, int count)
        {
            using var systems = new NeighbourSystems(model, noise: 0, capacity);
            var search = new Neighbours(capacity);
            Span<double> point = stackalloc double[sites.Dimension];
            for (int first = start; first < start + count && !isSingular; first += Width)
            {
                int lanes = Math.Min(Width, start + count - first);
                systems.Clear();
                for (int lane = 0; lane < lanes; lane++)
                {
                    ReadOnlySpan<int> neighbours = earlier.Of(steps[first + lane], search);
                    shuffled.GetPoint(steps[first + lane], point);
                    systems.Add(lane, point, shuffled, neighbours);
                    Span<int> columns = factor._columns.AsSpan((first + lane) * factor._rowLength, factor._rowLength);
                    columns.Fill(first + lane);
                    for (int i = 0; i < neighbours.Length; i++)
                    {
                        systems.SetError(lane, i, errorAt(order[neighbours[i]]));
                        columns[1 + i] = rowOfStep[neighbours[i]];
                    }
                }

                bool isSolved = systems.TrySolve(Pivots.Floor);
                for (int lane = 0; lane < lanes; lane++)
                {
                    if (!isSolved || !factor.TrySetRow(first + lane, systems, lane, errorAt, Pivots.Floor * model.Sill))
                        isSingular = true;
                }
            }
        }

        Cores.ForRanges(sites.Count, SitesPerPiece, Regress, cancellation);
        return isSingular ? null : factor;
    }

    /// <summary>
    /// The largest root of a site's sum of squared weights on its neighbours. It tells how much kriging magnifies errors in the data.
    /// </summary>
    public double Magnification()
    {
        double largest = 1;
        for (int start = 0; start < _entries.Length; start += _rowLength)
        {
            largest = Math.Max(largest, TensorPrimitives.Norm<double>(_entries.AsSpan(start + 1, _rowLength - 1)) / _entries[start]);
        }

        return largest;
    }

    /// <summary>whitened ← U·values.</summary>
    public void Whiten(double[] values, double[] whitened, CancellationToken cancellation)
    {
        using var sorted = new Scratch(Count);
        void Sort(int start, int count)
        {
            for (int row = start; row < start + count; row++)
                sorted.Pointer[row] = values[_siteOfRow[row]];
        }

        void Multiply(int start, int count)
        {
            double* inRowOrder = sorted.Pointer;
            for (int row = start; row < start + count; row++)
            {
                ReadOnlySpan<int> columns = _columns.AsSpan(row * _rowLength, _rowLength);
                ReadOnlySpan<double> entries = _entries.AsSpan(row * _rowLength, _rowLength);
                double sum = 0;
                for (int i = 0; i < columns.Length; i++)
                    sum += entries[i] * inRowOrder[columns[i]];
                whitened[row] = sum;
            }
        }

        Cores.ForRanges(Count, RowsPerPiece, Sort, cancellation);
        Cores.ForRanges(Count, RowsPerPiece, Multiply, cancellation);
    }

    /// <summary>weights ← Uᵀ·whitened.</summary>
    public void ToWeights(double[] whitened, double[] weights, CancellationToken cancellation)
    {
        using Scratch sorted = Scratch.Zeroed(Count);
        double* inRowOrder = sorted.Pointer;
        for (int row = 0; row < Count; row++)
        {
            cancellation.Poll(row);
            ReadOnlySpan<int> columns = _columns.AsSpan(row * _rowLength, _rowLength);
            ReadOnlySpan<double> entries = _entries.AsSpan(row * _rowLength, _rowLength);
            double value = whitened[row];
            for (int i = 0; i < columns.Length; i++)
                inRowOrder[columns[i]] += entries[i] * value;
        }

        for (int row = 0; row < Count; row++)
            weights[_siteOfRow[row]] = inRowOrder[row];
    }

    private bool TrySetRow(int row, NeighbourSystems systems, int lane, Func<int, double> errorAt, double minVariance)
    {
        double variance = systems.Variance(lane) + errorAt(_siteOfRow[row]);
        Span<double> entries = _entries.AsSpan(row * _rowLength, _rowLength);
        entries[0] = 1 / Math.Sqrt(variance);
        for (int i = 0; i < systems.Count(lane); i++)
            entries[1 + i] = -entries[0] * systems.Weight(lane, i);
        return variance > minVariance;
    }
}
