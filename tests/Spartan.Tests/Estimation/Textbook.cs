using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Tests.Estimation;

/// <summary>Kriging with a linear trend as the books give it: the covariance matrix bordered by the trend, solved by LU.</summary>
internal static class Textbook
{
    public static (double[] Estimate, double[] Variance) Krige(
        CovarianceModel model,
        Samples samples,
        Locations targets,
        double[][]? drift = null,
        double measurementError = 0
    )
    {
        int count = samples.Count;
        Matrix<double> Trend(Locations places, double[][] columns) =>
            Matrix<double>.Build.DenseOfColumnArrays(
                Enumerable.Range(0, places.Count).Select(i => (double[])[1, .. places.Point(i), .. columns.Select(column => column[i])])
            );
        Matrix<double> Covariances(Locations places) =>
            Matrix<double>.Build.DenseOfRowMajor(count, places.Count, model.Matrix(samples.Sites, places));

        Matrix<double> trend = Trend(samples.Sites, samples.Covariates),
            noisy = Covariances(samples.Sites) + measurementError * Matrix<double>.Build.DenseIdentity(count),
            left = noisy.Append(trend.Transpose()).Stack(trend.Append(Matrix<double>.Build.Dense(trend.RowCount, trend.RowCount))),
            right = Covariances(targets).Stack(Trend(targets, drift ?? [])),
            weights = left.LU().Solve(right);
        return (
            [.. Vector<double>.Build.Dense(samples.Observed) * weights.SubMatrix(0, count, 0, targets.Count)],
            [.. model.Sill - weights.PointwiseMultiply(right).ColumnSums()]
        );
    }
}
