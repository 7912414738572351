namespace Spartan.Estimation;

/// <summary>Something to know of the value at each target, given the data.</summary>
public sealed record Layer
{
    private Layer(LayerKind kind, double argument = 0) => (Kind, Argument) = (kind, argument);

    /// <summary>The expected value.</summary>
    public static Layer Estimate { get; } = new(LayerKind.Estimate);

    /// <summary>The variance about the estimate.</summary>
    public static Layer Variance { get; } = new(LayerKind.Variance);

    /// <summary>The root of the variance.</summary>
    public static Layer StandardDeviation { get; } = new(LayerKind.StandardDeviation);

    internal LayerKind Kind { get; }

    /// <summary>A threshold, or a quantile's distance from the mean in standard deviations.</summary>
    internal double Argument { get; }

    /// <summary>The value that is not exceeded with this probability.</summary>
    /// <param name="probability">Above 0 and below 1.</param>
    public static Layer Quantile(double probability) =>
        probability is > 0 and < 1
            ? new(LayerKind.Quantile, StandardNormal.Quantile(probability))
            : throw Require.Invalid(nameof(probability), Invariant($"must have a probability above 0 and below 1, but has {probability}"));

    /// <summary>The probability that the value is above a threshold.</summary>
    /// <param name="threshold">In the data's own units.</param>
    public static Layer Above(double threshold) => new(LayerKind.Above, Require.Finite(threshold, nameof(threshold)));

    /// <summary>The probability that the value is at or below a threshold.</summary>
    /// <param name="threshold">In the data's own units.</param>
    public static Layer Below(double threshold) => new(LayerKind.Below, Require.Finite(threshold, nameof(threshold)));
}

internal enum LayerKind
{
    Estimate,
    Variance,
    StandardDeviation,
    Quantile,
    Above,
    Below,
}
