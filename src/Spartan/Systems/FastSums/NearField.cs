using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// Sums the correlations of a run of targets with sources, point by point. The sources of many small boxes are first gathered in one
/// list, so that each target's loop is long enough for the vectors.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class NearField(BoxKernel kernel, PointSet sources, PointSet targets, double atLagZero) : IDisposable
{
    // The sources, their weights, and a target's distances and correlations then fit in the first-level cache.
    private const int Capacity = 512,
        Rows = 6,
        WeightRow = 3;

    private readonly Scratch _buffer = Scratch.Zeroed(Rows * Capacity);
    private int _count;

    public static double Bytes => sizeof(double) * Rows * Capacity;

    /// <summary>Adds a box's sources to the sums of the targets from this one on. <see cref="Flush"/> must follow the last box.</summary>
    public void Add(Box box, double* weights, int firstTarget, Span<double> sums, CancellationToken cancellation)
    {
        for (int start = box.Start, end = box.Start + box.Count; start < end; )
        {
            int count = Math.Min(end - start, Capacity - _count);
            for (int axis = 0; axis < sources.Dimension; axis++)
                sources.Axis(axis).Slice(start, count).CopyTo(new Span<double>(Row(axis) + _count, count));
            new Span<double>(weights + start, count).CopyTo(new Span<double>(Row(WeightRow) + _count, count));
            (start, _count) = (start + count, _count + count);
            if (_count < Capacity)
                continue;
            cancellation.ThrowIfCancellationRequested();
            Flush(firstTarget, sums);
        }
    }

    public void Flush(int firstTarget, Span<double> sums)
    {
        // The lanes beyond the last source hold earlier ones, which now weigh nothing.
        int padded = LaneMath.RoundUp(_count, 8);
        new Span<double>(Row(WeightRow) + _count, padded - _count).Clear();
        fixed (double* first = sums)
            Lanes.Run(new SumKernel(this, padded, firstTarget, first, _count == 0 ? 0 : sums.Length));
        _count = 0;
    }

    public void Dispose() => _buffer.Dispose();

    private double* Row(int row) => _buffer.Pointer + row * Capacity;

    private void Sum<V>(int count, int firstTarget, double* sums, int targetCount)
        where V : unmanaged, ILanes<V>
    {
        double* xs = Row(0), ys = Row(1), zs = Row(2), weights = Row(WeightRow), coincide = Row(WeightRow + 1), values = Row(WeightRow + 2);
        V scale = V.Of(kernel.Scale);
        Span<double> target = [0, 0, 0];
        for (int t = 0; t < targetCount; t++)
        {
            targets.GetPoint(firstTarget + t, target);
            (V x, V y, V z) = (V.Of(target[0]), V.Of(target[1]), V.Of(target[2]));
            for (int i = 0; i < count; i += V.Count)
            {
                (V dx, V dy, V dz) = (V.Load(xs + i) - x, V.Load(ys + i) - y, V.Load(zs + i) - z);
                V distance = V.Sqrt(V.MultiplyAdd(dx, dx, V.MultiplyAdd(dy, dy, dz * dz))),
                    isZero = V.LessThan(distance, V.Of(double.Epsilon));
                // The table is slow at 0, so it is asked for any other value there.
                isZero.Store(coincide + i);
                V.Select(isZero, V.Of(1), distance * scale).Store(values + i);
            }

            kernel.Table.Evaluate(values, count);
            V sum = V.Of(0);
            for (int i = 0; i < count; i += V.Count)
                sum = V.MultiplyAdd(V.Select(V.Load(coincide + i), V.Of(atLagZero), V.Load(values + i)), V.Load(weights + i), sum);
            sums[t] += V.Sum(sum);
        }
    }

    private readonly struct SumKernel(NearField field, int count, int firstTarget, double* sums, int targets) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => field.Sum<V>(count, firstTarget, sums, targets);
    }
}
