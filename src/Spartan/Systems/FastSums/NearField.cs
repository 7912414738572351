using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>Some targets that lie in one box, by their places in the tree's order.</summary>
internal readonly record struct TargetRun(int Leaf, int Start, int Count);

/// <summary>
/// Sums the correlations of a run of targets with sources, point by point, on one thread. The sources of many small boxes are first
/// gathered in one list, so that each target's loop is long enough for the vectors. The correlations may also be kept, in single
/// precision, for the coarse products of an iteration, which then only read them.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class NearField(BoxKernel kernel, PointSet sources, PointSet targets, double atLagZero) : IDisposable
{
    // The sources, their weights, and a target's distances and correlations then fit in the first-level cache.
    private const int Capacity = 512,
        Rows = 6,
        WeightRow = 3;

    private readonly Scratch _buffer = Scratch.Zeroed(Rows * Capacity);

    public static double Bytes => sizeof(double) * Rows * Capacity;

    /// <summary>Adds the boxes' sources to the run's sums.</summary>
    public void Add(List<Box> boxes, double* weights, TargetRun run, Span<double> sums, CancellationToken cancellation)
    {
        for ((int box, int done) = (0, 0); Gather(boxes, ref box, ref done, weights, withPlaces: true) is > 0 and int count; )
        {
            cancellation.ThrowIfCancellationRequested();
            for (int t = 0; t < run.Count; t++)
                sums[t] += TensorPrimitives.Dot(Correlations(run.Start + t, count), new ReadOnlySpan<double>(Row(WeightRow), count));
        }
    }

    /// <summary>Writes the correlations of the run with the boxes' sources, in the order that <see cref="AddKept"/> reads them.</summary>
    public void Keep(List<Box> boxes, TargetRun run, Span<float> kept, CancellationToken cancellation)
    {
        for ((int box, int done) = (0, 0); Gather(boxes, ref box, ref done, weights: null, withPlaces: true) is > 0 and int count; )
        {
            cancellation.ThrowIfCancellationRequested();
            for (int t = 0; t < run.Count; t++, kept = kept[count..])
                TensorPrimitives.ConvertTruncating(Correlations(run.Start + t, count), kept);
        }
    }

    public void AddKept(List<Box> boxes, double* weights, ReadOnlySpan<float> kept, Span<double> sums)
    {
        Span<float> narrowed = stackalloc float[Capacity];
        for ((int box, int done) = (0, 0); Gather(boxes, ref box, ref done, weights, withPlaces: false) is > 0 and int count; )
        {
            TensorPrimitives.ConvertTruncating(new ReadOnlySpan<double>(Row(WeightRow), count), narrowed);
            for (int t = 0; t < sums.Length; t++, kept = kept[count..])
                sums[t] += TensorPrimitives.Dot(kept[..count], narrowed[..count]);
        }
    }

    public void Dispose() => _buffer.Dispose();

    private double* Row(int row) => _buffer.Pointer + row * Capacity;

    /// <summary>Copies the next sources, from so far into some box, and gives their number.</summary>
    private int Gather(List<Box> boxes, ref int box, ref int done, double* weights, bool withPlaces)
    {
        int filled = 0;
        while (box < boxes.Count && filled < Capacity)
        {
            (int start, int count) = (boxes[box].Start + done, Math.Min(boxes[box].Count - done, Capacity - filled));
            for (int axis = 0; withPlaces && axis < sources.Dimension; axis++)
                sources.Axis(axis).Slice(start, count).CopyTo(new Span<double>(Row(axis) + filled, count));
            if (weights is not null)
                new Span<double>(weights + start, count).CopyTo(new Span<double>(Row(WeightRow) + filled, count));
            filled += count;
            (box, done) = done + count == boxes[box].Count ? (box + 1, 0) : (box, done + count);
        }

        return filled;
    }

    private ReadOnlySpan<double> Correlations(int target, int count)
    {
        Lanes.Run(new CorrelationKernel(this, target, count));
        return new ReadOnlySpan<double>(Row(WeightRow + 2), count);
    }

    /// <summary>Whole vectors are computed. The lanes beyond the count hold earlier sources, and are not read.</summary>
    private void Correlate<V>(int target, int count)
        where V : unmanaged, ILanes<V>
    {
        double* xs = Row(0),
            ys = Row(1),
            zs = Row(2),
            coincide = Row(WeightRow + 1),
            values = Row(WeightRow + 2);
        V At(int axis) => V.Of(axis < targets.Dimension ? targets.Axis(axis)[target] : 0);
        (V x, V y, V z, V scale) = (At(0), At(1), At(2), V.Of(kernel.Scale));
        for (int i = 0; i < count; i += V.Count)
        {
            (V dx, V dy, V dz) = (V.Load(xs + i) - x, V.Load(ys + i) - y, V.Load(zs + i) - z);
            V distance = V.Sqrt(V.MultiplyAdd(dx, dx, V.MultiplyAdd(dy, dy, dz * dz))),
                isZero = V.LessThan(distance, V.Of(double.Epsilon));
            // The table is slow at 0, so it is asked for any other value there.
            isZero.Store(coincide + i);
            V.Select(isZero, V.Of(1), distance * scale).Store(values + i);
        }

        kernel.Table.Evaluate(values, LaneMath.RoundUp(count, V.Count));
        for (int i = 0; i < count; i += V.Count)
            V.Select(V.Load(coincide + i), V.Of(atLagZero), V.Load(values + i)).Store(values + i);
    }

    private readonly struct CorrelationKernel(NearField field, int target, int count) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => field.Correlate<V>(target, count);
    }
}
