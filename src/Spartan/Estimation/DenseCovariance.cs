using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The full covariance matrix of a set of sites, factored.</summary>
internal static unsafe class DenseCovariance
{
    /// <summary>The factor of the matrix with noise added to its diagonal, or null if a pivot is below this share of the sill.</summary>
    public static Cholesky? Factor(CovarianceModel model, PointSet sites, double noise, double pivotFloor, CancellationToken cancellation)
    {
        var factor = new Cholesky(sites.Count);
        bool factored = factor.TryFactor((row, values) =>
        {
            Span<double> site = stackalloc double[sites.Dimension];
            sites.GetPoint(row, site);
            CovarianceKernel.ToPoints(model, site, sites, 0, row, values);
            values[row] = model.Sill + noise;
        }, pivotFloor * model.Sill, cancellation);
        return factored ? factor : null;
    }

    /// <summary>The rows of L⁻¹·B, for a matrix B of a few columns that is written row by row.</summary>
    public static double[][] WhitenedRows(Cholesky factor, int columns, PointSet.PointWriter writeRow)
    {
        int padded = LaneMath.RoundUp(columns, MatrixProduct.ColumnGroup);
        using Scratch buffer = Scratch.Zeroed((long)factor.Size * padded);
        var panel = new MatrixView(buffer.Pointer, padded);
        for (int i = 0; i < factor.Size; i++)
            writeRow(i, new Span<double>(panel.Row(i), columns));
        factor.Solve(panel, padded);
        return [.. Enumerable.Range(0, factor.Size).Select(i => new Span<double>(panel.Row(i), columns).ToArray())];
    }
}
