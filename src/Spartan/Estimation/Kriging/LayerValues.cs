using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Turns kriging's estimate and variance into layers. At a point they are those of the transformed value, which is normal. For a block
/// with a transform they are already in the data's units, and its distribution is taken as the lognormal that has them.
/// </summary>
internal sealed class LayerValues(IReadOnlyList<Layer> layers, DataTransform? transform, bool overBlocks)
{
    private const int TargetsPerPiece = 256;

    private readonly bool _wantsMoments = layers.Any(layer => layer.Kind < LayerKind.Quantile);

    /// <summary>Without a transform the median is the estimate. With one it is the estimate's back-transform, at a point.</summary>
    public bool NeedVariance =>
        layers.Any(layer =>
            layer.Kind == LayerKind.Estimate ? BackTransforms : layer is not { Kind: LayerKind.Quantile, Argument: 0 } || IsLognormal
        );

    public IEnumerable<string> Warnings
    {
        get
        {
            if (IsLognormal && layers.Any(layer => layer.Kind >= LayerKind.Quantile))
                yield return "With a transform, the quantiles and probabilities of a mean are approximate: it is taken as lognormal.";
            if (transform is NormalScoreTransform { Range: var (minimum, maximum) } && layers.Any(IsBeyondRange))
                yield return Invariant($"Normal scores know no value outside {minimum} to {maximum}, so a probability there is 0 or 1.");
        }
    }

    private bool BackTransforms => transform is not null && !overBlocks;

    private bool IsLognormal => transform is not null && overBlocks;

    /// <summary>The estimates and the variances may be the first two layers' own memory. No variances stands for 0.</summary>
    public void Write(
        Memory<double> estimates,
        Memory<double> variances,
        IReadOnlyList<Memory<double>> values,
        CancellationToken cancellation
    )
    {
        if (!BackTransforms && layers.SequenceEqual(new[] { Layer.Estimate, Layer.Variance }.Take(layers.Count)))
            return;
        Cores.ForRanges(
            estimates.Length,
            TargetsPerPiece,
            (start, count) =>
            {
                for (int i = start; i < start + count; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    WriteTarget(i, estimates.Span[i], variances.IsEmpty ? 0 : variances.Span[i], values);
                }
            },
            cancellation
        );
    }

    private bool IsBeyondRange(Layer layer) =>
        layer.Kind >= LayerKind.Above && (layer.Argument < transform!.Range.Minimum || layer.Argument >= transform.Range.Maximum);

    private void WriteTarget(int target, double estimate, double variance, IReadOnlyList<Memory<double>> values)
    {
        (double Mean, double Variance) moments =
            BackTransforms && _wantsMoments ? transform!.Moments(estimate, variance) : (estimate, variance);
        Distribution distribution = IsLognormal ? Lognormal(estimate, variance) : new(estimate, Math.Sqrt(variance), transform, Shift: 0);
        for (int i = 0; i < layers.Count; i++)
        {
            (LayerKind kind, double argument) = (layers[i].Kind, layers[i].Argument);
            double value = kind switch
            {
                _ when double.IsNaN(estimate) => double.NaN,
                LayerKind.Estimate => moments.Mean,
                LayerKind.Variance => moments.Variance,
                LayerKind.StandardDeviation => Math.Sqrt(moments.Variance),
                LayerKind.Quantile => Math.Min(distribution.ValueAt(argument), transform?.Range.Maximum ?? double.PositiveInfinity),
                LayerKind.Above => StandardNormal.Below(-ScoreOf(argument, distribution)),
                _ => StandardNormal.Below(ScoreOf(argument, distribution)),
            };
            if (!double.IsFinite(value) && !double.IsNaN(estimate))
                throw transform is null ? Require.BeyondFloat64("A layer") : DataTransform.Overflow();
            values[i].Span[target] = value;
        }
    }

    private double ScoreOf(double threshold, Distribution distribution) =>
        threshold >= transform?.Range.Maximum ? double.PositiveInfinity : distribution.ScoreOf(threshold);

    private Distribution Lognormal(double mean, double variance)
    {
        double shift = transform!.Range.Minimum,
            excess = mean - shift,
            logVariance = excess > 0 ? NearOne.LogP1(variance / excess / excess) : 0;
        return new(DataTransform.Log.Forward(excess) - logVariance / 2, Math.Sqrt(logVariance), DataTransform.Log, shift);
    }

    /// <summary>A shift plus the back-transform of a normal value.</summary>
    private readonly record struct Distribution(double Mean, double Deviation, DataTransform? Transform, double Shift)
    {
        public double ValueAt(double score) => Shift + (Transform?.Back(Mean + score * Deviation) ?? Mean + score * Deviation);

        public double ScoreOf(double value)
        {
            double transformed = Transform?.Forward(value - Shift) ?? value;
            return Deviation > 0 ? (transformed - Mean) / Deviation
                : transformed >= Mean ? double.PositiveInfinity
                : double.NegativeInfinity;
        }
    }
}
