using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Frequencies along one axis, in turns per unit length, each with a rule for the later axes or, on the last axis, a weight.
/// The covariance that it stands for is Σ weight·cos·cos·cos.
/// </summary>
internal sealed class QuadratureRule
{
    public QuadratureRule(double[] frequencies, double[] weights)
        : this(frequencies)
    {
        Weights = weights;
        NoiseBlocks = 2 * Frequencies.Length / Noise.BlockSize;
    }

    public QuadratureRule(double[] frequencies, QuadratureRule[] inner)
        : this(frequencies)
    {
        Inner = inner;
        NoiseOffsets = new long[inner.Length];
        for (int i = 0; i < inner.Length; i++)
        {
            NoiseOffsets[i] = NoiseBlocks;
            NoiseBlocks += 2 * inner[i].NoiseBlocks;
        }
    }

    private QuadratureRule(double[] frequencies)
    {
        Frequencies = new double[LaneMath.RoundUp(frequencies.Length, SinusoidSum.Group)];
        frequencies.CopyTo(Frequencies, 0);
    }

    /// <summary>Padded for <see cref="SinusoidSum"/>.</summary>
    public double[] Frequencies { get; }

    public double[] Weights { get; } = [];

    public QuadratureRule[] Inner { get; } = [];

    /// <summary>The noise that one draw reads. Each inner rule is drawn twice, for a cosine and for a sine.</summary>
    public long NoiseBlocks { get; }

    /// <summary>The block of that noise at which each inner rule's starts.</summary>
    public long[] NoiseOffsets { get; } = [];

    /// <summary>The variance, and the semivariance at one lag, as sums of terms that do not cancel when the lag is small.</summary>
    public (double Variance, double Semivariance) At(ReadOnlySpan<double> lag, CancellationToken cancellation)
    {
        double variance = 0,
            semivariance = 0;
        for (int i = 0; i < Math.Max(Weights.Length, Inner.Length); i++)
        {
            cancellation.Poll(i);
            (double weight, double inner) = Inner.Length == 0 ? (Weights[i], 0) : Inner[i].At(lag[1..], cancellation);
            double sine = lag[0] == 0 ? 0 : double.SinPi(Frequencies[i] * lag[0]);
            variance += weight;
            semivariance += inner + 2 * sine * sine * (weight - inner);
        }

        return (variance, semivariance);
    }
}
