using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Chooses the points that stand for each block, and averages covariances over them, without the nugget. One set of points serves
/// for the data and for the block's own variance, so the result is the exact kriging of their mean, and its variance is never
/// negative. That variance is too high by what the points miss of the field, so there must be more of them where the model's range
/// is short, and where many data make the true variance small.
/// </summary>
internal sealed unsafe class BlockMeans
{
    public const string Purpose = "Means over cells or areas";

    // Each of these keeps the excess to about half a percent for an exponential model in the plane: so many points for each datum
    // within the block, and at most this share of its own variance from each point's covariance with itself.
    private const int PointsPerDatum = 40;
    private const double MaxDiagonalShare = 0.05;

    // An excess of some percent, which deserves a warning, starts at this many times the wanted coarseness.
    private const int TooCoarse = 4;

    private const int RefinementFactor = 4,
        RowsPerPiece = 512;

    private readonly CovarianceModel _model;

    // The own variance of a plain cell, which is that of every other, by its number of points.
    private readonly ConcurrentDictionary<int, double> _ofCells = [];
    private int _coarseBlocks;

    public BlockMeans(CovarianceModel model, KrigingTargets targets, MemoryBudget memory, CancellationToken cancellation)
    {
        (_model, Targets) = (model, targets);
        Block first = targets.Places.BlockAt(0)!;
        double workingBytes = 0;
        for (int i = 0; first.Shape is AreaShape && i < targets.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            workingBytes = Math.Max(workingBytes, targets.Places.BlockAt(i)!.Shape.WorkingBytes);
        }

        MaxPoints = first.Shape.PointCounts.Maximum;
        // A point has two sets of coordinates and a list's spare room for one, its covariates, two weights and a row of covariances.
        double valuesPerPoint = 3 * model.Dimension + (first.Drift?.Count ?? targets.Drift.Length) + 5;
        memory.Reserve(Cores.Count * (workingBytes + 8 * valuesPerPoint * 2 * MaxPoints), Purpose);
    }

    public KrigingTargets Targets { get; }

    /// <summary>No block has more than twice this many points.</summary>
    public int MaxPoints { get; }

    public string[] Warnings =>
        _coarseBlocks == 0
            ? []
            :
            [
                Invariant($"{_coarseBlocks} of {Targets.Count} cells or areas are so large beside the model's range or the data's spacing ")
                    + "that their variance is overstated. Split them to refine it.",
            ];

    /// <summary>A block's points, with its covariates at each, and the variance of the field's mean over them.</summary>
    public (BlockPoints Points, double Variance) Discretise(int target, Func<PointSet, int> dataAmong, CancellationToken cancellation)
    {
        Block block = Targets.Places.BlockAt(target)!;
        (int count, int maximum) = block.Shape.PointCounts;
        BlockPoints points = block.Discretise(count, cancellation);
        if (points.Count == 0)
            return (points, double.NaN);
        double wanted = PointsPerDatum * dataAmong(points.Points);
        void Refine(double times) => points = block.Discretise(count = (int)Math.Min(maximum, count * times), cancellation);
        if (wanted > count)
            Refine(Math.Pow(2, Math.Ceiling(Math.Log2(wanted / count))));

        double variance = OwnVariance(block, count, points, cancellation);
        double DiagonalShare() => _model.Variance * TensorPrimitives.SumOfSquares<double>(points.Weights) / variance;
        while (count < maximum && DiagonalShare() > MaxDiagonalShare)
        {
            Refine(RefinementFactor);
            variance = OwnVariance(block, count, points, cancellation);
        }

        if (wanted > TooCoarse * count || DiagonalShare() > TooCoarse * MaxDiagonalShare)
            Interlocked.Increment(ref _coarseBlocks);
        double[][] constantDrift = [.. Targets.Drift.Select(column => Enumerable.Repeat(column[target], points.Count).ToArray())];
        return (block.Drift is null ? points with { Drift = constantDrift } : points, variance);
    }

    /// <summary>Writes each site's mean covariance with the block.</summary>
    public void WriteCovariances(BlockPoints block, PointSet sites, double* covariances, CancellationToken cancellation) =>
        ForRows(
            sites,
            block.Count,
            (site, point, row) =>
            {
                CovarianceKernel.ToPoints(_model, point, block.Points, 0, block.Count, row.Pointer, withNugget: false);
                covariances[site] = TensorPrimitives.Dot<double>(row.Span, block.Weights);
            },
            cancellation
        );

    /// <summary>The variance of a weighted sum of the field at some points.</summary>
    public double VarianceOfSum(PointSet points, double[] weights, CancellationToken cancellation)
    {
        double[] sums = new double[points.Count];
        ForRows(
            points,
            points.Count,
            (i, point, row) =>
            {
                CovarianceKernel.ToPoints(_model, point, points, 0, i, row.Pointer, withNugget: false);
                sums[i] = weights[i] * _model.Variance + 2 * TensorPrimitives.Dot<double>(row.Span[..i], weights.AsSpan(..i));
            },
            cancellation
        );
        return TensorPrimitives.Dot<double>(sums, weights);
    }

    private static void ForRows(
        PointSet points,
        int rowLength,
        Action<int, ReadOnlySpan<double>, Scratch> body,
        CancellationToken cancellation
    ) =>
        Cores.ForRanges(
            points.Count,
            RowsPerPiece,
            (start, count) =>
            {
                using var row = new Scratch(rowLength);
                Span<double> point = stackalloc double[points.Dimension];
                for (int i = start; i < start + count; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    points.GetPoint(i, point);
                    body(i, point, row);
                }
            },
            cancellation
        );

    /// <summary>The sites within the box that holds some points.</summary>
    public static int SitesInBox(PointSet points, PointSet sites)
    {
        (double Minimum, double Maximum)[] box = [.. Enumerable.Range(0, points.Dimension).Select(points.Bounds)];
        int count = 0;
        for (int site = 0; site < sites.Count; site++)
        {
            int axis = 0;
            while (axis < box.Length && sites.Axis(axis)[site] >= box[axis].Minimum && sites.Axis(axis)[site] <= box[axis].Maximum)
                axis++;
            count += axis == box.Length ? 1 : 0;
        }

        return count;
    }

    private double OwnVariance(Block block, int count, BlockPoints points, CancellationToken cancellation)
    {
        double Of(BlockPoints some) => VarianceOfSum(some.Points, some.Weights, cancellation);
        return block is { Shape: CellShape cell, Map: null, Drift: null }
            ? _ofCells.GetOrAdd(count, _ => Of(new Block(cell.AtOrigin()).Discretise(count, cancellation)))
            : Of(points);
    }
}
