using System.Collections.Concurrent;
using System.Numerics.Tensors;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// A correlation between the boxes of a tree. Nothing is assumed of its shape: whether interpolation serves a pair of boxes is
/// measured, along lines through all the lags between them. So a smooth model needs no near field, and a kink at the range has one.
/// </summary>
/// <param name="table">The correlation.</param>
/// <param name="scale">The table's argument at a distance of the whole cube's side.</param>
/// <param name="nodes">The nodes of each box.</param>
/// <param name="accuracy">The largest error allowed in a correlation.</param>
internal sealed unsafe class BoxKernel(BatchFunction table, double scale, BoxNodes nodes, double accuracy)
{
    // A correlation that is dropped is wrong in one direction for very many pairs, so it must be this much smaller than the accuracy.
    private const double DroppedShare = 1e-3;

    // Neighbours' weights are large and of opposite signs, so their correlations must be this much better than the others.
    private const double PolynomialShare = 0.03;

    private const int RowsPerPiece = 64;

    // As shares of a box's side.
    private static readonly double[] NearMisses = [0.2, 0.05, 0.01];

    // Interpolation errs most at the ends of a box and midway between nodes. These are those places, and the nodes' weights at each.
    private readonly (double Place, double[] Weights)[] _checks =
    [
        .. from place in Enumerable.Range(0, nodes.Places.Length + 1).Select(i => (1 - double.CosPi((double)i / nodes.Places.Length)) / 2)
        select (place, WeightsAt(nodes, place)),
    ];

    private readonly ConcurrentDictionary<int, NearPolynomial?> _polynomials = [];

    public BatchFunction Table => table;

    public double Scale => scale;

    public BoxNodes Nodes => nodes;

    /// <summary>A polynomial that serves out to a distance, in sides of the whole cube, if there is one. Like distances share it.</summary>
    public NearPolynomial? PolynomialUpTo(double distance) =>
        _polynomials.GetOrAdd((int)Math.Ceiling(2 * Math.Log2(distance)), halfOctaves =>
            NearPolynomial.TryFit(table, scale * Math.Pow(2, halfOctaves / 2.0), PolynomialShare * accuracy)
        );

    /// <summary>
    /// The largest error of going through the nodes of two boxes, as a share of the accuracy; or null if the correlation has died out.
    /// The lags between them fill a cube of twice their side, whose edges and midlines pass its nearest and farthest points.
    /// </summary>
    public double? ErrorBetween(int level, (int X, int Y, int Z) offset)
    {
        ReadOnlySpan<int> centre = [offset.X, offset.Y, offset.Z];
        double error = 0,
            largest = 0;
        void Check(int along, double squaredDistanceAcross)
        {
            foreach (double start in (ReadOnlySpan<double>)[-1, -0.5, 0])
            {
                (double lineError, double lineLargest) = AlongLine(level, along + start, squaredDistanceAcross);
                (error, largest) = (Math.Max(error, lineError), Math.Max(largest, lineLargest));
            }
        }

        for (int axis = 0; axis < nodes.Dimension; axis++)
        {
            for (int line = 0; line < Math.Pow(3, nodes.Dimension - 1); line++)
            {
                double across = 0;
                for (int other = 1, rest = line; other < nodes.Dimension; other++, rest /= 3)
                    across += Math.Pow(centre[(axis + other) % nodes.Dimension] + rest % 3 - 1, 2);
                Check(centre[axis], across);
            }

            // Where two boxes only touch, a peak at lag 0 is smooth along the lines through it, and shows on those that pass close by.
            foreach (double miss in offset.X == 1 && nodes.Dimension > 1 ? NearMisses : [])
                Check(centre[axis], miss * miss);
        }

        return largest <= DroppedShare * accuracy ? null : error / accuracy;
    }

    /// <summary>
    /// Writes the correlations between two boxes' nodes: a row for each of the source's, and a column for each of the target's.
    /// </summary>
    public void WriteBetween(int level, (int X, int Y, int Z) offset, MatrixView matrix, CancellationToken cancellation)
    {
        int[] cells = [offset.X, offset.Y, offset.Z];
        double[][] places =
        [
            .. Enumerable
                .Range(0, nodes.Dimension)
                .Select(axis => (double[])[.. Enumerable.Range(0, nodes.Count).Select(node => nodes.Places[nodes.IndexAlong(axis, node)])]),
        ];
        void WriteRows(int first, int count)
        {
            Span<double> lags = stackalloc double[nodes.Count];
            for (int source = first; source < first + count; source++)
            {
                new Span<double>(matrix.Row(source), nodes.Stride).Clear();
                var row = new Span<double>(matrix.Row(source), nodes.Count);
                for (int axis = 0; axis < nodes.Dimension; axis++)
                {
                    TensorPrimitives.Add(places[axis], cells[axis] - places[axis][source], lags);
                    TensorPrimitives.MultiplyAdd(lags, lags, row, row);
                }

                TensorPrimitives.Sqrt(row, row);
                TensorPrimitives.Multiply(row, Math.ScaleB(scale, -level), row);
                table.Evaluate(matrix.Row(source), nodes.Count);
            }
        }

        Cores.ForRanges(nodes.Count, RowsPerPiece, WriteRows, cancellation);
    }

    /// <summary>
    /// Writes the weights of a parent's nodes at those of its lowest child: a row for each of the child's, or of the parent's.
    /// </summary>
    public void WriteToParent(MatrixView matrix, bool isTransposed)
    {
        double[][] weights = [.. nodes.Places.Select(place => WeightsAt(nodes, place / 2))];
        new Span<double>(matrix.Row(0), nodes.Count * nodes.Stride).Clear();
        for (int child = 0; child < nodes.Count; child++)
        {
            for (int parent = 0; parent < nodes.Count; parent++)
            {
                double weight = 1;
                for (int axis = 0; axis < nodes.Dimension; axis++)
                    weight *= weights[nodes.IndexAlong(axis, child)][nodes.IndexAlong(axis, parent)];
                matrix.Row(isTransposed ? parent : child)[isTransposed ? child : parent] = weight;
            }
        }
    }

    private static double[] WeightsAt(BoxNodes nodes, double place)
    {
        double[] weights = new double[nodes.Places.Length];
        nodes.WriteWeights(place, weights);
        return weights;
    }

    private (double Error, double Largest) AlongLine(int level, double start, double squaredDistanceAcross)
    {
        int order = nodes.Places.Length;
        double* values = stackalloc double[order + _checks.Length];
        for (int i = 0; i < order + _checks.Length; i++)
        {
            double along = start + (i < order ? nodes.Places[i] : _checks[i - order].Place);
            values[i] = Math.ScaleB(scale, -level) * Math.Sqrt(along * along + squaredDistanceAcross);
        }

        table.Evaluate(values, order + _checks.Length);
        double error = 0;
        for (int i = 0; i < _checks.Length; i++)
        {
            error = Math.Max(
                error,
                Math.Abs(values[order + i] - TensorPrimitives.Dot(new ReadOnlySpan<double>(values, order), _checks[i].Weights))
            );
        }

        return (error, Math.Abs(TensorPrimitives.MaxMagnitude(new ReadOnlySpan<double>(values, order + _checks.Length))));
    }
}
