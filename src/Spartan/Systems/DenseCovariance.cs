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
