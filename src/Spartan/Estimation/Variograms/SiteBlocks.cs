using System.Numerics.Tensors;
using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Samples in compact blocks, laid out for the vectors. The samples' one covariate, if they have it, is their group.</summary>
internal sealed class SiteBlocks
{
    public const int BlockSize = 64,
        Axes = 3;

    // A block is its x, y, z, value and group rows. NaN coordinates pad it, and fail every comparison.
    public const int ValueRow = Axes,
        GroupRow = Axes + 1,
        BlockLength = (GroupRow + 1) * BlockSize;

    // For each block and axis, the minimum and the maximum.
    private readonly double[] _bounds;

    public SiteBlocks(Samples samples, CancellationToken cancellation)
    {
        var tree = new KdTree(samples.Sites, samples.Count, BlockSize, cancellation);
        int[] order = tree.SpatialOrder();
        Lengths = [.. tree.Leaves()];
        Rows = new double[(long)Count * BlockLength];
        _bounds = new double[Count * 2 * Axes];
        int first = 0;
        for (int block = 0; block < Count; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            FillBlock(block, samples, order.AsSpan(first, Lengths[block]));
            first += Lengths[block];
        }
    }

    /// <summary>The blocks, one after another.</summary>
    public double[] Rows { get; }

    /// <summary>The number of sites in each block.</summary>
    public int[] Lengths { get; }

    public int Count => Lengths.Length;

    /// <summary>Bounds on the distance between a site of one block and a site of another, widened to allow for rounding.</summary>
    public (double Nearest, double Furthest) Separation(int a, int b)
    {
        double nearest = 0,
            furthest = 0;
        for (int i = a * 2 * Axes, j = b * 2 * Axes; i < (a + 1) * 2 * Axes; i += 2, j += 2)
        {
            double gap = double.MaxNative(0, double.MaxNative(_bounds[i] - _bounds[j + 1], _bounds[j] - _bounds[i + 1]));
            double span = double.MaxNative(_bounds[i + 1] - _bounds[j], _bounds[j + 1] - _bounds[i]);
            (nearest, furthest) = (nearest + gap * gap, furthest + span * span);
        }

        return (Math.Sqrt(nearest) * (1 - 1e-14), Math.Sqrt(furthest) * (1 + 1e-14));
    }

    private void FillBlock(int block, Samples samples, ReadOnlySpan<int> members)
    {
        Span<double> rows = Rows.AsSpan(block * BlockLength, BlockLength);
        rows[members.Length..BlockSize].Fill(double.NaN);
        for (int axis = 0; axis <= GroupRow; axis++)
        {
            Span<double> row = rows.Slice(axis * BlockSize, members.Length);
            ReadOnlySpan<double> source =
                axis == GroupRow ? samples.Covariates.FirstOrDefault()
                : axis == ValueRow ? samples.Observed
                : axis < samples.Sites.Dimension ? samples.Sites.Axis(axis)
                : [];
            for (int i = 0; i < row.Length && !source.IsEmpty; i++)
                row[i] = source[members[i]];
            if (axis < Axes)
            {
                (_bounds[(block * Axes + axis) * 2], _bounds[(block * Axes + axis) * 2 + 1]) = (
                    TensorPrimitives.Min<double>(row),
                    TensorPrimitives.Max<double>(row)
                );
            }
        }
    }
}
