using MathNet.Numerics.LinearAlgebra;
using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>The directions in which points spread most and least, which are the eigenvectors of their scatter matrix.</summary>
internal static class PrincipalAxes
{
    /// <summary>The rigid motion that centres their box on 0, and orders the axes from the widest spread to the least.</summary>
    public static CoordinateMap Of(PointSet points, CancellationToken cancellation)
    {
        int dimension = points.Dimension;
        double[] centre =
        [
            .. Enumerable.Range(0, dimension).Select(axis => points.Bounds(axis)).Select(box => (box.Minimum + box.Maximum) / 2),
        ];
        double Scatter(int row, int column)
        {
            ReadOnlySpan<double> a = points.Axis(row),
                b = points.Axis(column);
            double sum = 0;
            for (int i = 0; i < points.Count; i++)
            {
                cancellation.Poll(i);
                sum += (a[i] - centre[row]) * (b[i] - centre[column]);
            }

            return sum;
        }

        Matrix<double> scatter = Matrix<double>.Build.Dense(dimension, dimension, Scatter);
        // The eigenvalues come in rising order.
        double[][] axes = [.. scatter.Evd(Symmetricity.Symmetric).EigenVectors.ToColumnArrays().Reverse()];
        return (point, turned) =>
        {
            turned.Clear();
            for (int axis = 0; axis < dimension; axis++)
            {
                for (int i = 0; i < dimension; i++)
                    turned[axis] += axes[axis][i] * (point[i] - centre[i]);
            }
        };
    }
}
