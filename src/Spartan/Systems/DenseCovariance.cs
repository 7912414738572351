using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>The full covariance matrix of a set of sites, factored.</summary>
internal static unsafe class DenseCovariance
{
    /// <summary>Factors the matrix with noise added to its diagonal. False if a pivot is below this share of the sill.</summary>
    public static bool TryFactor(
        this Cholesky factor,
        CovarianceModel model,
        PointSet sites,
        double noise,
        double pivotFloor,
        CancellationToken cancellation
    )
    {
        void WriteRow(int row, double* values)
        {
            Span<double> site = stackalloc double[sites.Dimension];
            sites.GetPoint(row, site);
            CovarianceKernel.ToPoints(model, site, sites, 0, row, values);
            values[row] = model.Sill + noise;
        }

        return factor.TryFactor(WriteRow, pivotFloor * model.Sill, cancellation);
    }
}
