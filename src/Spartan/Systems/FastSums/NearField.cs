using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>Some targets that lie in one box, by their places in the tree's order.</summary>
internal readonly record struct TargetRun(int Leaf, int Start, int Count);

/// <summary>
/// Sums the correlations of a run of targets with sources, point by point, on one thread. The sources of many small boxes are first
/// gathered in one list, so that each target's loop is long enough for the vectors.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class NearField(BoxKernel kernel, PointSet sources, PointSet targets, double atLagZero) : IDisposable
{
    // The sources, their weights, and a target's distances and correlations then fit in the first-level cache.
    private const int Capacity = 512;

    // The first three rows are the axes.
    private const int WeightRow = 3,
        DistanceRow = 4,
        CorrelationRow = 5,
        Rows = 6;

    // Four of the widest vectors.
    private const int Padding = 32;

    private readonly Scratch _buffer = Scratch.Zeroed(Rows * Capacity);

    public static double Bytes => sizeof(double) * Rows * Capacity;

    /// <summary>Adds the boxes' sources, which are within a reach of all its targets, to the run's sums.</summary>
    public void Add(List<Box> boxes, double reach, double* weights, TargetRun run, double* sums, CancellationToken cancellation)
    {
        NearPolynomial? polynomial = kernel.PolynomialUpTo(reach);
        for ((int box, int done) = (0, 0); Gather(boxes, ref box, ref done, weights) is > 0 and int count; )
        {
            cancellation.ThrowIfCancellationRequested();
            Lanes.Run(new SumKernel(this, polynomial, run, count, sums));
        }
    }

    public void Dispose() => _buffer.Dispose();

    /// <summary>The table's argument for a vector of the sources.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Distance<V>(double* source, V x, V y, V z, V scale)
        where V : unmanaged, ILanes<V>
    {
        V dx = V.Load(source) - x,
            dy = V.Load(source + Capacity) - y,
            dz = V.Load(source + 2 * Capacity) - z;
        return V.Sqrt(V.MultiplyAdd(dx, dx, V.MultiplyAdd(dy, dy, dz * dz))) * scale;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V IsZero<V>(V distance)
        where V : unmanaged, ILanes<V> => V.LessThan(distance, V.Of(double.Epsilon));

    private double* Row(int row) => _buffer.Pointer + row * Capacity;

    private double Coordinate(int axis, int target) => axis < targets.Dimension ? targets.Axis(axis)[target] : 0;

    /// <summary>Copies the next sources, from so far into some box, and gives their number. The padding has earlier places and no weight.</summary>
    private int Gather(List<Box> boxes, ref int box, ref int done, double* weights)
    {
        int filled = 0;
        while (box < boxes.Count && filled < Capacity)
        {
            (int start, int count) = (boxes[box].Start + done, Math.Min(boxes[box].Count - done, Capacity - filled));
            for (int axis = 0; axis < sources.Dimension; axis++)
                sources.Axis(axis).Slice(start, count).CopyTo(new Span<double>(Row(axis) + filled, count));
            new Span<double>(weights + start, count).CopyTo(new Span<double>(Row(WeightRow) + filled, count));
            filled += count;
            (box, done) = done + count == boxes[box].Count ? (box + 1, 0) : (box, done + count);
        }

        new Span<double>(Row(WeightRow) + filled, LaneMath.RoundUp(filled, Padding) - filled).Clear();
        return filled;
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double SumByPolynomial<V>(NearPolynomial polynomial, int target, int count)
        where V : unmanaged, ILanes<V>
    {
        V x = V.Of(Coordinate(0, target)),
            y = V.Of(Coordinate(1, target)),
            z = V.Of(Coordinate(2, target)),
            scale = V.Of(kernel.Scale),
            peak = V.Of(atLagZero),
            sum = default;
        for (double* source = Row(0), end = source + count; source < end; source += 4 * V.Count)
        {
            V d0 = Distance(source, x, y, z, scale),
                d1 = Distance(source + V.Count, x, y, z, scale),
                d2 = Distance(source + 2 * V.Count, x, y, z, scale),
                d3 = Distance(source + 3 * V.Count, x, y, z, scale);
            polynomial.At(d0, d1, d2, d3, out V c0, out V c1, out V c2, out V c3);
            double* weights = source + WeightRow * Capacity;
            sum = V.MultiplyAdd(V.Select(IsZero(d0), peak, c0), V.Load(weights), sum);
            sum = V.MultiplyAdd(V.Select(IsZero(d1), peak, c1), V.Load(weights + V.Count), sum);
            sum = V.MultiplyAdd(V.Select(IsZero(d2), peak, c2), V.Load(weights + 2 * V.Count), sum);
            sum = V.MultiplyAdd(V.Select(IsZero(d3), peak, c3), V.Load(weights + 3 * V.Count), sum);
        }

        return V.Sum(sum);
    }

    [MethodImpl(MethodImplOptions.NoInlining)]
    private double SumByTable<V>(int target, int count)
        where V : unmanaged, ILanes<V>
    {
        V x = V.Of(Coordinate(0, target)),
            y = V.Of(Coordinate(1, target)),
            z = V.Of(Coordinate(2, target)),
            scale = V.Of(kernel.Scale),
            peak = V.Of(atLagZero),
            sum = default;
        double* places = Row(0),
            weights = Row(WeightRow),
            distances = Row(DistanceRow),
            correlations = Row(CorrelationRow);
        for (int i = 0; i < count; i += V.Count)
        {
            V distance = Distance(places + i, x, y, z, scale);
            distance.Store(distances + i);
            // The table is slow at 0, so it is asked for any other value there.
            V.Select(IsZero(distance), V.Of(1), distance).Store(correlations + i);
        }

        kernel.Table.Evaluate(correlations, LaneMath.RoundUp(count, V.Count));
        for (int i = 0; i < count; i += V.Count)
            sum = V.MultiplyAdd(V.Select(IsZero(V.Load(distances + i)), peak, V.Load(correlations + i)), V.Load(weights + i), sum);
        return V.Sum(sum);
    }

    private readonly struct SumKernel(NearField field, NearPolynomial? polynomial, TargetRun run, int count, double* sums) : ILaneKernel
    {
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            for (int i = 0; i < run.Count; i++)
            {
                sums[i] += polynomial is null
                    ? field.SumByTable<V>(run.Start + i, count)
                    : field.SumByPolynomial<V>(polynomial, run.Start + i, count);
            }
        }
    }
}
