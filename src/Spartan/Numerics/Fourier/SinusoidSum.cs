using System.Runtime.CompilerServices;

namespace Spartan.Numerics;

/// <summary>
/// Sums waves a·cos(2πfx) + b·sin(2πfx) at evenly spaced x, a vector of waves at a time. Each wave is advanced by Reinsch's
/// recurrence on its differences (Stoer and Bulirsch, 1980), which keeps long waves exact to rounding; restarts hold short ones
/// to about 1e-12.
/// </summary>
internal static unsafe class SinusoidSum
{
    /// <summary>Arrays of waves are padded with zero amplitudes to a multiple of this.</summary>
    public const int Group = 32;

    private const int RestartEvery = 256;

    /// <summary>Adds the sum at x = start + i·step to destination[i].</summary>
    public static void AddTo(
        double* destination,
        int count,
        double start,
        double step,
        double* frequencies,
        double* a,
        double* b,
        int waves,
        CancellationToken cancellation
    )
    {
        for (int first = 0; first < count; first += RestartEvery)
        {
            cancellation.ThrowIfCancellationRequested();
            int length = Math.Min(RestartEvery, count - first);
            Lanes.Run(new AddRunKernel(destination + first, length, start + first * step, step, frequencies, a, b, waves));
        }
    }

    [SkipLocalsInit]
    private static void AddRun<V>(
        double* destination,
        int count,
        double start,
        double step,
        double* frequencies,
        double* a,
        double* b,
        int waves
    )
        where V : unmanaged, ILanes<V>
    {
        double* sums = stackalloc double[RestartEvery * 8],
            state = stackalloc double[3 * Group];
        new Span<double>(sums, count * V.Count).Clear();
        for (int wave = 0; wave < waves; wave += 4 * V.Count)
        {
            for (int i = 0; i < 4 * V.Count; i += V.Count)
                Start<V>(frequencies + wave + i, a + wave + i, b + wave + i, start, step, state + i);
            Advance<V>(state, sums, count);
        }

        for (int i = 0; i < count; i++)
            destination[i] += V.Sum(V.Load(sums + i * V.Count));
    }

    private static void Start<V>(double* frequency, double* a, double* b, double start, double step, double* state)
        where V : unmanaged, ILanes<V>
    {
        LaneMath.SinCosTurns(LaneMath.FractionOfProduct(V.Load(frequency), V.Of(start)), out V sin, out V cos);
        LaneMath.SinCosTurns(LaneMath.FractionOfProduct(V.Load(frequency), V.Of(step / 2)), out V halfSin, out V halfCos);
        V value = V.MultiplyAdd(V.Load(a), cos, V.Load(b) * sin),
            quadrature = V.MultiplySubtract(V.Load(a), sin, V.Load(b) * cos);
        V twiceHalfSin = halfSin + halfSin;
        value.Store(state);
        (twiceHalfSin * V.MultiplySubtract(halfSin, value, halfCos * quadrature)).Store(state + Group);
        (twiceHalfSin * twiceHalfSin).Store(state + 2 * Group);
    }

    // Four independent recurrences hide the latency of each.
    private static void Advance<V>(double* state, double* sums, int count)
        where V : unmanaged, ILanes<V>
    {
        int n = V.Count;
        double* differences = state + Group,
            curvatures = state + 2 * Group;
        V s0 = V.Load(state),
            s1 = V.Load(state + n),
            s2 = V.Load(state + 2 * n),
            s3 = V.Load(state + 3 * n);
        V d0 = V.Load(differences),
            d1 = V.Load(differences + n),
            d2 = V.Load(differences + 2 * n),
            d3 = V.Load(differences + 3 * n);
        V c0 = V.Load(curvatures),
            c1 = V.Load(curvatures + n),
            c2 = V.Load(curvatures + 2 * n),
            c3 = V.Load(curvatures + 3 * n);
        for (double* sum = sums; sum < sums + count * n; sum += n)
        {
            (V.Load(sum) + (s0 + s1 + (s2 + s3))).Store(sum);
            s0 += d0;
            d0 = V.MultiplySubtract(c0, s0, d0);
            s1 += d1;
            d1 = V.MultiplySubtract(c1, s1, d1);
            s2 += d2;
            d2 = V.MultiplySubtract(c2, s2, d2);
            s3 += d3;
            d3 = V.MultiplySubtract(c3, s3, d3);
        }
    }

    private readonly struct AddRunKernel(
        double* destination,
        int count,
        double start,
        double step,
        double* frequencies,
        double* a,
        double* b,
        int waves
    ) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => AddRun<V>(destination, count, start, step, frequencies, a, b, waves);
    }
}
