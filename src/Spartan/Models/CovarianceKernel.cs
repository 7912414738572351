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
        {
            double* distances = axes == 0 ? lags : Distances<V>(Metric.Identity, axes, lags, count, values);
            for (int i = 0; i < count; i++)
                sums[i] = distances[i] == 0 ? nugget : 0;
        }

        for (int number = 0; number < parts.Length; number++)
        {
            RadialModel part = parts[number];
            double* distances = axes == 0 ? lags : Distances<V>(part.Metric, axes, lags, count, values);
            V scale = V.Of(part.TableScale),
                variance = V.Of(part.Variance);
            for (int i = 0; i < count; i += V.Count)
            {
                V distance = V.Load(distances + i);
                (V.LessThan(distance, V.Of(double.Epsilon)) & V.Of(number == parts.Length - 1 ? nugget : 0)).Store(nuggets + i);
                (distance * scale).Store(values + i);
            }

            part.Table.Evaluate(values, count);
            // The parts are added in the order of Variance + Nugget, so lag 0 gives exactly the sill.
            for (int i = 0; i < count; i += V.Count)
                ((number == 0 ? V.Of(0) : V.Load(sums + i)) + variance * V.Load(values + i) + V.Load(nuggets + i)).Store(sums + i);
        }

        new Span<double>(sums, count).CopyTo(new Span<double>(destination, count));
    }

    private static double* Distances<V>(Metric metric, int axes, double* lags, int count, double* distances)
        where V : unmanaged, ILanes<V>
    {
        bool isotropic = metric == Metric.Identity;
        for (int i = 0; i < count; i += V.Count)
        {
            V squares = V.Of(0);
            for (int axis = 0; axis < axes; axis++)
            {
                V component = V.Load(lags + axis * Batch + i);
                if (!isotropic)
                {
                    component *= V.Of(metric[axis, axis]);
                    for (int later = axis + 1; later < axes; later++)
                        component = V.MultiplyAdd(V.Of(metric[axis, later]), V.Load(lags + later * Batch + i), component);
                }

                squares = V.MultiplyAdd(component, component, squares);
            }

            V.Sqrt(squares).Store(distances + i);
        }

        return distances;
    }

    private readonly struct EvaluateKernel(RadialModel[] parts, double nugget, int axes, double* lags, int count, double* destination)
        : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => Evaluate<V>(parts, nugget, axes, lags, count, destination);
    }
}
