using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// A rising function that makes skewed data nearer to normal. A model is fitted to the transformed values and they are kriged; the
/// transform then gives the answers in the data's own units.
/// </summary>
public abstract class DataTransform
{
    private protected DataTransform() { }

    /// <summary>The natural logarithm, for values above 0.</summary>
    public static DataTransform Log { get; } = new LogTransform();

    /// <summary>The smallest and the largest value that <see cref="Back"/> gives.</summary>
    internal virtual (double Minimum, double Maximum) Range => (0, double.PositiveInfinity);

    /// <summary>(value^λ − 1)/λ, which is the logarithm at λ = 0 (Box and Cox 1964).</summary>
    /// <param name="lambda">The power. Below 0 the data have quantiles and probabilities, but no finite mean.</param>
    public static DataTransform BoxCox(double lambda) => Require.Finite(lambda, nameof(lambda)) == 0 ? Log : new BoxCoxTransform(lambda);

    /// <summary>Each value's quantile of the standard normal distribution, by its rank. Answers stay within the data's range.</summary>
    /// <param name="samples">The measurements whose ranks define it.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    public static DataTransform NormalScore(Samples samples, MemoryBudget? memory = null) =>
        new NormalScoreTransform(samples.Observed, memory ?? MemoryBudget.OfMachine());

    /// <summary>Transforms a value. One that is below or above all that the transform takes gives −∞ or +∞.</summary>
    /// <param name="value">A value in the data's units.</param>
    public abstract double Forward(double value);

    /// <summary>The value in the data's units.</summary>
    /// <param name="transformed">A transformed value.</param>
    public abstract double Back(double transformed);

    /// <summary>The measurements with their values transformed. Any errors are kept, as variances of the transformed values.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Samples Apply(Samples samples, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        (memory ?? MemoryBudget.OfMachine()).Reserve(8.0 * samples.Count, "Transforming the data");
        double[] values = new double[samples.Count];
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.Poll(i);
            if (!double.IsFinite(values[i] = Forward(samples.Observed[i])))
                throw Require.Invalid(nameof(samples), Invariant($"must suit the transform, but value {i + 1} is {samples.Observed[i]}"));
        }

        return samples.WithValues(values);
    }

    internal static NotComputableException Overflow() =>
        new(
            "A back-transformed value is unbounded, or beyond the range of float64. The model must describe the transformed values, "
                + "so check its variance. With a negative lambda, ask for a lower quantile."
        );

    /// <summary>The mean and the variance, in the data's units, of a transformed value that is normal.</summary>
    internal (double Mean, double Variance) Moments(double mean, double variance) =>
        variance > 0 ? MomentsOfNormal(mean, Math.Sqrt(variance)) : (Back(mean), variance);

    /// <summary>The same, for a standard deviation above 0.</summary>
    private protected abstract (double Mean, double Variance) MomentsOfNormal(double mean, double deviation);
}
