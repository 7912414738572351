using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A prediction of each sample from others, and a summary over the samples that could be predicted.</summary>
public sealed class CrossValidation
{
    // 95% of a normal distribution lies within this many standard deviations of its mean.
    private const double Normal95 = 1.959963984540054;

    private readonly Samples _samples;
    private readonly double? _knownMean;
    private readonly int[]? _leftOutTogether;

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
        (_samples, _knownMean, _leftOutTogether) = (samples, options.Mean, leftOutTogether);
        (Estimate, Variance, Folds) = (estimate, variance, folds?.AsReadOnly());
        if (!estimate.AsSpan().ContainsAnyExcept(double.NaN))
        {
            throw new NotComputableException(
                "No site can be predicted from the others. Give more data, a lower trend or a larger maxDistance."
            );
        }

        double SquaredZ(int i) =>
            Math.Pow(samples.Observed[i] - estimate[i], 2) / (variance[i] + options.MeasurementError + samples.ErrorAt(i));
        (MeanSquaredZ, Coverage) = (Mean(SquaredZ), Mean(i => SquaredZ(i) <= Normal95 * Normal95 ? 1 : 0));
        (MeanError, Rmse, BaselineRmse) = Errors();
    }

    private CrossValidation(CrossValidation transformed, Samples original, double[] estimate, double[] variance)
    {
        (_samples, _leftOutTogether, Estimate, Variance) = (original, transformed._leftOutTogether, estimate, variance);
        (Folds, MeanSquaredZ, Coverage, Warnings) = (
            transformed.Folds,
            transformed.MeanSquaredZ,
            transformed.Coverage,
            transformed.Warnings
        );
        SolverError = transformed.SolverError;
        (MeanError, Rmse, BaselineRmse) = Errors();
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

    /// <inheritdoc cref="KrigingReport.SolverError"/>
    public double? SolverError { get; internal init; }

    /// <summary>What is approximate, and what was done to the data in any fold; for leave-one-out, see also <see cref="Kriging.Warnings"/>.</summary>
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

    /// <summary>
    /// The estimates, variances and errors in the data's own units, where the samples were transformed. <see cref="MeanSquaredZ"/> and
    /// <see cref="Coverage"/> stay those of the transformed values, which are the ones that should be normal.
    /// </summary>
    /// <param name="transform">The transform.</param>
    /// <param name="original">The samples before it.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public CrossValidation InDataUnits(
        DataTransform transform,
        Samples original,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    )
    {
        Require.Length(original.Count, _samples.Count, nameof(original));
        (memory ?? MemoryBudget.OfMachine()).Reserve(2.0 * sizeof(double) * original.Count, "Cross-validation");
        double[] estimate = [.. Estimate],
            variance = [.. Variance];
        new LayerValues([Layer.Estimate, Layer.Variance], transform, overBlocks: false).Write(
            estimate,
            variance,
            [estimate, variance],
            cancellation
        );
        return new CrossValidation(this, original, estimate, variance);
    }

    private (double MeanError, double Rmse, double BaselineRmse) Errors()
    {
        double Error(int i) => _samples.Observed[i] - Estimate[i];
        Func<int, double> errorOfMean = ErrorsOfTheMean(_samples.Observed, _leftOutTogether, _knownMean);
        return (Mean(Error), Math.Sqrt(Mean(i => Error(i) * Error(i))), Math.Sqrt(Mean(i => Math.Pow(errorOfMean(i), 2))));
    }

    /// <summary>The mean over the samples that have an estimate.</summary>
    private double Mean(Func<int, double> term) =>
        Require.Representable(
            Enumerable.Range(0, Estimate.Count).Where(i => !double.IsNaN(Estimate[i])).Average(term),
            "The cross-validation error"
        );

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
