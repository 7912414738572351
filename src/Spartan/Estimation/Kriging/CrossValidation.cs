namespace Spartan.Estimation;

/// <summary>Leave-one-out predictions, one for each sample, and their summary over the samples that could be predicted.</summary>
public sealed class CrossValidation
{
    internal CrossValidation(double[] observed, double[] estimate, double[] variance, double measurementError)
    {
        (Estimate, Variance) = (estimate, variance);
        int[] predicted = [.. Enumerable.Range(0, observed.Length).Where(i => !double.IsNaN(estimate[i]))];
        if (predicted.Length == 0)
        {
            throw new NotComputableException(
                "No site can be predicted from the others. Give more data, a lower trend or a larger maxDistance."
            );
        }

        double Mean(Func<double, int, double> term) =>
            Require.Representable(predicted.Average(i => term(observed[i] - estimate[i], i)), "The cross-validation error");
        MeanError = Mean((error, _) => error);
        Rmse = Math.Sqrt(Mean((error, _) => error * error));
        MeanSquaredZ = Mean((error, i) => error * error / (variance[i] + measurementError));
    }

    /// <summary>Each sample's estimate from the others; NaN where it has no neighbour.</summary>
    public IReadOnlyList<double> Estimate { get; }

    /// <summary>The kriging variance of each estimate.</summary>
    public IReadOnlyList<double> Variance { get; }

    /// <summary>The mean of observed − estimate, as gstat's residual.</summary>
    public double MeanError { get; }

    /// <summary>The root of the mean squared error.</summary>
    public double Rmse { get; }

    /// <summary>The mean of error² / (variance + measurement error), which is near 1 for a good model.</summary>
    public double MeanSquaredZ { get; }
}
