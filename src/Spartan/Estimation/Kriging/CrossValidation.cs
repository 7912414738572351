namespace Spartan.Estimation;

/// <summary>Leave-one-out predictions, one for each sample, and their summary over the samples that could be predicted.</summary>
public sealed class CrossValidation
{
    internal CrossValidation(double[] observed, double[] estimate, double[] variance, double measurementError)
    {
        (Estimate, Variance) = (estimate, variance);
        int predicted = 0;
        double errors = 0,
            squares = 0,
            squaredZ = 0;
        for (int i = 0; i < observed.Length; i++)
        {
            if (double.IsNaN(estimate[i]))
                continue;
            double error = observed[i] - estimate[i];
            predicted++;
            errors += error;
            squares += error * error;
            squaredZ += error * error / (variance[i] + measurementError);
        }

        if (predicted == 0)
        {
            throw new NotComputableException(
                "No site can be predicted from the others. Give more data, a lower trend or a larger maxDistance."
            );
        }

        double Mean(double sum) => Require.Representable(sum / predicted, "The cross-validation error");
        (MeanError, Rmse, MeanSquaredZ) = (Mean(errors), Math.Sqrt(Mean(squares)), Mean(squaredZ));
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
