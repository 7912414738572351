using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A prediction of each sample from others, and a summary over the samples that could be predicted.</summary>
public sealed class CrossValidation
{
    // 95% of a normal distribution lies within this many standard deviations of its mean.
    private const double Normal95 = 1.959963984540054;

    /// <summary>Rows that share a number in <paramref name="leftOutTogether"/> were left out together; null means one at a time.</summary>
    internal CrossValidation(
        Samples samples,
        KrigingOptions options,
        double[] estimate,
        double[] variance,
        int[]? leftOutTogether,
        int[]? folds
    )
    {
        (Estimate, Variance, Folds) = (estimate, variance, folds?.AsReadOnly());
        int predicted = estimate.Length - estimate.AsSpan().Count(double.NaN);
        if (predicted == 0)
        {
            throw new NotComputableException(
                "No site can be predicted from the others. Give more data, a lower trend or a larger maxDistance."
            );
        }

        double Mean(Func<int, double> term)
        {
            double sum = 0;
            for (int i = 0; i < estimate.Length; i++)
                sum += double.IsNaN(estimate[i]) ? 0 : term(i);
            return Require.Representable(sum / predicted, "The cross-validation error");
        }

        double Error(int i) => samples.Observed[i] - estimate[i];
        double SquaredZ(int i) => Error(i) * Error(i) / (variance[i] + options.MeasurementError + samples.ErrorAt(i));
        (MeanError, Rmse, MeanSquaredZ) = (Mean(Error), Math.Sqrt(Mean(i => Error(i) * Error(i))), Mean(SquaredZ));
        Coverage = Mean(i => SquaredZ(i) <= Normal95 * Normal95 ? 1 : 0);
        Func<int, double> errorOfMean = ErrorsOfTheMean(samples.Observed, leftOutTogether, options.Mean);
        BaselineRmse = Math.Sqrt(Mean(i => Math.Pow(errorOfMean(i), 2)));
    }

    /// <summary>Each sample's estimate from the others; NaN where it has no neighbour.</summary>
    public IReadOnlyList<double> Estimate { get; }

    /// <summary>The kriging variance of each estimate.</summary>
    public IReadOnlyList<double> Variance { get; }

    /// <summary>Each sample's fold, from 0; null when locations were left out one at a time.</summary>
    public IReadOnlyList<int>? Folds { get; }

    /// <summary>The mean of observed − estimate, as gstat's residual.</summary>
    public double MeanError { get; }

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>
    /// The <see cref="Rmse"/> of the plain mean of the samples that were not left out, or of a known mean. A map must beat it.
    /// </summary>
    public double BaselineRmse { get; }

    /// <summary>The mean of error² / (variance + measurement error), which is near 1 for a good model.</summary>
    public double MeanSquaredZ { get; }

    /// <summary>The share of the samples that lie within their 95% intervals.</summary>
    public double Coverage { get; }

    /// <summary>What was done to the data in any fold; for leave-one-out, see <see cref="Kriging.Warnings"/>.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];

    /// <summary>
    /// Leaves out one fold after another, and predicts it from the rest with a model that may be fitted to the rest alone.
    /// </summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="modelOf">Gives the model for the samples that a fold leaves in. What it reserves is given back after the fold.</param>
    /// <param name="folds">How the samples are divided.</param>
    /// <param name="options">The mean and the neighbourhood.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static CrossValidation InFolds(
        Samples samples,
        Func<Samples, CovarianceModel> modelOf,
        Folds folds,
        KrigingOptions? options = null,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    ) => new FoldValidation(samples, modelOf, options ?? new KrigingOptions(), memory ?? MemoryBudget.OfMachine(), cancellation).Run(folds);

    private static Func<int, double> ErrorsOfTheMean(double[] values, int[]? together, double? knownMean)
    {
        if (knownMean is { } known)
            return i => values[i] - known;
        // The deviations from the mean of all add up to 0, so those that are left in add up to minus those that are left out.
        double mean = values.Sum(value => value / values.Length);
        if (together is null)
            return i => (values[i] - mean) * values.Length / (values.Length - 1);
        var leftOut = new (double Sum, int Count)[together.Max() + 1];
        for (int i = 0; i < values.Length; i++)
            leftOut[together[i]] = (leftOut[together[i]].Sum + values[i] - mean, leftOut[together[i]].Count + 1);
        return i => values[i] - mean + leftOut[together[i]].Sum / (values.Length - leftOut[together[i]].Count);
    }
}
