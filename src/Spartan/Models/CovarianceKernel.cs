using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// The one loop that evaluates covariances: lags to distances, distances through each part's table, and the nugget at lag 0.
/// </summary>
[SkipLocalsInit]
internal static unsafe class CovarianceKernel
{
    /// <summary>The most lags in one call of <see cref="AtLags"/>, and the stride between their axes.</summary>
    public const int Batch = 256;

    public static void AtDistances(CovarianceModel model, double* distances, int count, double* destination)
    {
        double* batch = stackalloc double[Batch];
        for (int start = 0; start < count; start += Batch)
        {
            int length = Math.Min(Batch, count - start);
            new Span<double>(distances + start, length).CopyTo(new Span<double>(batch, length));
            Evaluate(model.Parts, model.Nugget, 0, batch, length, destination + start);
        }
    }

    /// <summary>The covariances between a point and a run of other points.</summary>
    public static void ToPoints(
        CovarianceModel model,
        ReadOnlySpan<double> point,
        PointSet others,
        int first,
        int count,
        double* destination,
        bool withNugget = true
    )
    {
        double* lags = stackalloc double[Batch * point.Length];
        for (int start = 0; start < count; start += Batch)
        {
            int length = Math.Min(Batch, count - start);
            // Differences come before any scaling or rotation, so large coordinates cost no digits.
            for (int axis = 0; axis < point.Length; axis++)
            {
                TensorPrimitives.Subtract(
                    others.Axis(axis).Slice(first + start, length),
                    point[axis],
                    new Span<double>(lags + axis * Batch, length)
                );
            }

            Evaluate(model.Parts, withNugget ? model.Nugget : 0, model.Dimension, lags, length, destination + start);
        }
    }

    /// <summary>The covariances at lag vectors whose components lie <see cref="Batch"/> apart.</summary>
    public static void AtLags(CovarianceModel model, double* lags, int count, double* destination) =>
        Evaluate(model.Parts, model.Nugget, model.Dimension, lags, count, destination);

    /// <summary>The same without the nugget.</summary>
    public static void WithoutNugget(RadialModel[] parts, double* lags, int count, double* destination) =>
        Evaluate(parts, 0, parts[0].Dimension, lags, count, destination);

    private static void Evaluate(RadialModel[] parts, double nugget, int axes, double* lags, int count, double* destination) =>
        Lanes.Run(new EvaluateKernel(parts, nugget, axes, lags, count, destination));

    /// <summary>With no axes, the lags are distances already. Whole vectors are computed, and the lanes past the count dropped.</summary>
    private static void Evaluate<V>(RadialModel[] parts, double nugget, int axes, double* lags, int count, double* destination)
        where V : unmanaged, ILanes<V>
    {
        double* values = stackalloc double[Batch],
            sums = stackalloc double[Batch],
            nuggets = stackalloc double[Batch];
        if (parts.Length == 0)
            Measure<V>(Metric.Identity, scale: 1, nugget, axes, lags, count, values, sums);
        for (int number = 0; number < parts.Length; number++)
        {
            RadialModel part = parts[number];
            Measure<V>(part.Metric, part.TableScale, number == parts.Length - 1 ? nugget : 0, axes, lags, count, values, nuggets);
            V variance = V.Of(part.Variance);
            part.Table.Evaluate(values, count);
            // The parts are added in the order of Variance + Nugget, so lag 0 gives exactly the sill.
            for (int i = 0; i < count; i += V.Count)
                ((number == 0 ? V.Of(0) : V.Load(sums + i)) + variance * V.Load(values + i) + V.Load(nuggets + i)).Store(sums + i);
        }

        new Span<double>(sums, count).CopyTo(new Span<double>(destination, count));
    }

    /// <summary>Writes each lag's distance times a scale, and the nugget where that distance is 0.</summary>
    private static void Measure<V>(
        Metric metric,
        double scale,
        double nugget,
        int axes,
        double* lags,
        int count,
        double* scaled,
        double* nuggets
    )
        where V : unmanaged, ILanes<V>
    {
        // The commonest case has no loop over the axes, which would cost as much as its square root.
        bool isPlainPlane = axes == 2 && metric == Metric.Identity;
        for (long i = 0; i < count; i += V.Count)
        {
            V distance = V.Load(lags + i);
            if (isPlainPlane)
                distance = V.Sqrt(V.MultiplyAdd(V.Load(lags + Batch + i), V.Load(lags + Batch + i), distance * distance));
            else if (axes > 0)
                distance = V.Sqrt(SquaredDistance<V>(metric, axes, lags + i));
            (V.LessThan(distance, V.Of(double.Epsilon)) & V.Of(nugget)).Store(nuggets + i);
            (distance * V.Of(scale)).Store(scaled + i);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V SquaredDistance<V>(Metric metric, int axes, double* lag)
        where V : unmanaged, ILanes<V>
    {
        V squares = V.Of(0);
        for (int axis = 0; axis < axes; axis++)
        {
            V component = V.Load(lag + axis * Batch);
            if (metric != Metric.Identity)
            {
                component *= V.Of(metric[axis, axis]);
                for (int later = axis + 1; later < axes; later++)
                    component = V.MultiplyAdd(V.Of(metric[axis, later]), V.Load(lag + later * Batch), component);
            }

            squares = V.MultiplyAdd(component, component, squares);
        }

        return squares;
    }

    private readonly struct EvaluateKernel(RadialModel[] parts, double nugget, int axes, double* lags, int count, double* destination)
        : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => Evaluate<V>(parts, nugget, axes, lags, count, destination);
    }
}
