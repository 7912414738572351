using System.Numerics.Tensors;
using MathNet.Numerics.Statistics;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>A few rows whose errors of prediction are so large that they drive a fit.</summary>
/// <param name="Count">How many they are.</param>
/// <param name="Share">Their share of all the squared errors.</param>
/// <param name="Worst">The number of the one whose error is largest.</param>
internal sealed record Outliers(int Count, double Share, int Worst)
{
    private const int Neighbours = 12;

    // Normal errors pass this many robust standard deviations once in 1.7 million.
    private const double OutlierDeviations = 5;

    // Outliers drive a fit when they make up this share of its squared errors. More than the second share of the rows are not
    // outliers but the data's nature, as the counts above 0 of something rare are.
    private const double DrivingShare = 0.25,
        MaxOutlierShare = 0.2;

    // The median of |z| for a standard normal z.
    private const double MedianDeviation = 0.6745;

    // Outliers are gross if they make up this share of the values' own variance.
    private const double GrossShare = 0.9;

    // An ellipse of equal covariance counts as thin if it is this many times as long as it is wide.
    private const double ThinDistortion = 5;

    public static bool IsThin(CovarianceModel model) => model.LeadingMetric.DistortionOf(Metric.Identity) > ThinDistortion;

    /// <summary>
    /// Judges each row by its error of prediction from its neighbours, and gives null if no outliers drive the fit. An outlier inflates
    /// the fitted variance until it looks ordinary, so the errors are measured against their own median.
    /// </summary>
    public static Outliers? Under(CovarianceModel model, FitData data, MemoryBudget memory, CancellationToken cancellation)
    {
        long mark = memory.Reserved;
        memory.Reserve(2.0 * sizeof(double) * data.Samples.Count, "The fit");
        double[] errors = StandardisedErrors(model.BoundedOn(data.Samples.Sites), data, memory, cancellation);
        double threshold = OutlierDeviations * errors.Median() / MedianDeviation,
            share = errors.Sum(error => error > threshold ? error * error : 0) / errors.Sum(error => error * error);
        var outliers = new Outliers(errors.Count(error => error > threshold), share, TensorPrimitives.IndexOfMax<double>(errors));
        memory.ReleaseTo(mark);
        return share >= DrivingShare && outliers.Count <= MaxOutlierShare * errors.Length ? outliers : null;
    }

    /// <summary>
    /// The outliers that the values alone show, where the model may hide them. Any model bends to a gross outlier, and a thin one can
    /// explain even a lesser one as a ridge that passes between all the other sites.
    /// </summary>
    public static Outliers? HiddenBy(CovarianceModel model, FitData data, MemoryBudget memory, CancellationToken cancellation) =>
        Under(new NuggetModel(data.Variance, data.Dimension), data, memory, cancellation) is { } outliers
        && (outliers.Share >= GrossShare || IsThin(model))
            ? outliers
            : null;

    /// <summary>The nugget is taken as measurement error here, so that a replicate is predicted from the others at its location.</summary>
    private static double[] StandardisedErrors(CovarianceModel model, FitData data, MemoryBudget memory, CancellationToken cancellation)
    {
        Samples residuals = data.Samples.WithoutDrift();
        // A query of unknown length would be collected in pooled arrays, which stay alive after the fit and outside its budget.
        double[] Standardise(Func<int, double> estimate, Func<int, double> variance)
        {
            double[] errors = new double[residuals.Count];
            for (int i = 0; i < errors.Length; i++)
                errors[i] = Math.Abs(residuals.Observed[i] - estimate(i)) / Math.Sqrt(variance(i));
            return errors;
        }

        if (model.Parts.Length == 0)
        {
            double median = residuals.Observed.Median();
            return Standardise(_ => median, i => model.Nugget + data.ErrorAt(i));
        }

        var options = new KrigingOptions
        {
            Neighbors = Neighbours,
            MeasurementError = data.CommonError + model.Nugget + Pivots.SafeNugget * model.Sill,
        };
        var field = new SumModel([.. model.Parts.Select(part => part.WithoutNugget())]);
        CrossValidation predicted = Kriging.Create(field, residuals, options, memory, cancellation).CrossValidate(cancellation);
        return Standardise(i => predicted.Estimate[i], i => predicted.Variance[i] + options.MeasurementError + residuals.ErrorAt(i));
    }
}
