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
    ) => factor.TryFactor(model, sites, _ => noise, pivotFloor * model.Sill, cancellation);

    /// <summary>The same with each site's own noise, and a floor that is a variance.</summary>
    public static bool TryFactor(
        this Cholesky factor,
        CovarianceModel model,
        PointSet sites,
        Func<int, double> noiseAt,
        double minPivot,
        CancellationToken cancellation
    )
    {
        void WriteRow(int row, double* values)
        {
            Span<double> site = stackalloc double[sites.Dimension];
            sites.GetPoint(row, site);
            CovarianceKernel.ToPoints(model, site, sites, 0, row, values);
            values[row] = model.Sill + noiseAt(row);
        }

        return factor.TryFactor(WriteRow, minPivot, cancellation);
    }
}
