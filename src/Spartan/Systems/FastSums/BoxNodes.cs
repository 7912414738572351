using System.Numerics;
using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// A lattice of Chebyshev nodes in a box, through which any smooth function there is interpolated. Nodes are numbered with x varying
/// fastest. The lattice looks the same when the box is mirrored or its axes are swapped, which lets one matrix serve many pairs.
/// </summary>
[SkipLocalsInit]
internal sealed unsafe class BoxNodes
{
    public const int MaxOrder = 16;

    // A symmetry is a bit for each mirrored axis, and above those, two bits for the axis that each takes the place of.
    private const int MirrorBits = 3;

    private readonly double[] _scales;
    private readonly int[]?[] _renumberings = new int[1 << (MirrorBits + 6)][];

    public BoxNodes(int dimension, int order)
    {
        (Dimension, Count) = (dimension, (int)Math.Pow(order, dimension));
        Places = [.. Enumerable.Range(0, order).Select(node => (1 - double.CosPi((node + 0.5) / order)) / 2)];
        _scales =
        [
            .. Places.Select(place =>
                1 / Places.Where(other => other != place).Aggregate(1.0, (product, other) => product * (place - other))
            ),
        ];
    }

    public int Dimension { get; }

    public int Count { get; }

    /// <summary>The nodes along one axis, from 0 to 1.</summary>
    public double[] Places { get; }

    /// <summary>The length of a box's values, with the padding that a matrix product needs.</summary>
    public int Stride => LaneMath.RoundUp(Count, MatrixProduct.ColumnGroup);

    private int Order => Places.Length;

    /// <summary>The symmetry that turns an offset between boxes into one whose parts are not negative, and fall.</summary>
    public static (int Symmetry, (int X, int Y, int Z) Offset) Reduce(int x, int y, int z)
    {
        ((int Length, int Axis) a, (int Length, int Axis) b, (int Length, int Axis) c) = (
            (Math.Abs(x), 0),
            (Math.Abs(y), 1),
            (Math.Abs(z), 2)
        );
        (a, b) = a.Length >= b.Length ? (a, b) : (b, a);
        (b, c) = b.Length >= c.Length ? (b, c) : (c, b);
        (a, b) = a.Length >= b.Length ? (a, b) : (b, a);
        return (Symmetry(x < 0, y < 0, z < 0, a.Axis, b.Axis, c.Axis), (a.Length, b.Length, c.Length));
    }

    /// <summary>The symmetry that turns a box into the lowest child of its parent.</summary>
    public static int SymmetryOfChild(Box box) => Symmetry(box.Cell.X % 2 == 1, box.Cell.Y % 2 == 1, box.Cell.Z % 2 == 1, 0, 1, 2);

    public int IndexAlong(int axis, int node) =>
        (
            axis == 0 ? node
            : axis == 1 ? node / Order
            : node / Order / Order
        ) % Order;

    /// <summary>For each node as a symmetry shows it, its own number. Threads that race for this make equal lists.</summary>
    public int[] Renumbering(int symmetry) => _renumberings[symmetry] ??= NewRenumbering(symmetry);

    /// <summary>Writes the weight of each node along an axis in the value at a place.</summary>
    public void WriteWeights(double place, Span<double> weights)
    {
        Vector<double>* lanes = stackalloc Vector<double>[Order];
        WriteWeights(new Vector<double>(place), lanes);
        for (int node = 0; node < Order; node++)
            weights[node] = lanes[node][0];
    }

    /// <summary>Moves the weights of a box's points to its nodes.</summary>
    public void Spread(PointSet points, Box box, double* weights, double* atNodes, Vector<double>* sums)
    {
        Vector<double>* along = stackalloc Vector<double>[3 * MaxOrder];
        new Span<Vector<double>>(sums, Count).Clear();
        for (int first = box.Start, end = box.Start + box.Count; first < end; first += Vector<double>.Count)
        {
            WriteWeights(points, box, first, end, along);
            Vector<double> weight = Load(new ReadOnlySpan<double>(weights + first, end - first));
            for (int row = 0; row < Count / Order; row++)
            {
                Vector<double> ofRow = weight * WeightOfRow(along, row);
                for (int node = 0; node < Order; node++)
                    sums[row * Order + node] = Vector.MultiplyAddEstimate(ofRow, along[node], sums[row * Order + node]);
            }
        }

        for (int node = 0; node < Count; node++)
            atNodes[node] = Vector.Sum(sums[node]);
    }

    /// <summary>Interpolates the values at a box's nodes to a run of its points.</summary>
    public void Interpolate(PointSet points, Box box, int start, Span<double> values, double* atNodes)
    {
        Vector<double>* along = stackalloc Vector<double>[3 * MaxOrder];
        for (int done = 0; done < values.Length; done += Vector<double>.Count)
        {
            WriteWeights(points, box, start + done, start + values.Length, along);
            Vector<double> sum = default;
            for (int row = 0; row < Count / Order; row++)
            {
                Vector<double> ofRow = default;
                for (int node = 0; node < Order; node++)
                    ofRow = Vector.MultiplyAddEstimate(along[node], new Vector<double>(atNodes[row * Order + node]), ofRow);
                sum = Vector.MultiplyAddEstimate(ofRow, WeightOfRow(along, row), sum);
            }

            for (int lane = 0; lane < Math.Min(Vector<double>.Count, values.Length - done); lane++)
                values[done + lane] = sum[lane];
        }
    }

    private static int Symmetry(bool mirrorsX, bool mirrorsY, bool mirrorsZ, int first, int second, int third) =>
        (mirrorsX ? 1 : 0) | (mirrorsY ? 2 : 0) | (mirrorsZ ? 4 : 0) | (first | second << 2 | third << 4) << MirrorBits;

    /// <summary>The first values as a vector, with 0 in any lanes beyond them.</summary>
    private static Vector<double> Load(ReadOnlySpan<double> values)
    {
        if (values.Length >= Vector<double>.Count)
            return new Vector<double>(values);
        Span<double> padded = stackalloc double[Vector<double>.Count];
        padded.Clear();
        values.CopyTo(padded);
        return new Vector<double>(padded);
    }

    private Vector<double> WeightOfRow(Vector<double>* along, int row) =>
        Dimension == 1 ? Vector<double>.One
        : Dimension == 2 ? along[MaxOrder + row]
        : along[MaxOrder + row % Order] * along[2 * MaxOrder + row / Order];

    private void WriteWeights(PointSet points, Box box, int first, int end, Vector<double>* along)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            // The lanes beyond the last point would lie far outside a small box, where its polynomials overflow.
            Vector<double> within = Load(points.Axis(axis)[first..end]) * (1 << box.Level) - new Vector<double>(box.CellAlong(axis));
            WriteWeights(Vector.MaxNative(within, default), along + axis * MaxOrder);
        }
    }

    /// <summary>Lagrange's polynomials, each as the product of the factors before its node and those after.</summary>
    private void WriteWeights(Vector<double> place, Vector<double>* weights)
    {
        Vector<double> product = Vector<double>.One;
        for (int node = 0; node < Order; node++)
            (weights[node], product) = (product * _scales[node], product * (place - new Vector<double>(Places[node])));
        product = Vector<double>.One;
        for (int node = Order - 1; node >= 0; node--)
            (weights[node], product) = (weights[node] * product, product * (place - new Vector<double>(Places[node])));
    }

    private int[] NewRenumbering(int symmetry)
    {
        int[] numbers = new int[Count];
        for (int seen = 0; seen < Dimension; seen++)
        {
            int axis = symmetry >> (MirrorBits + 2 * seen) & 3,
                step = (int)Math.Pow(Order, axis);
            for (int node = 0; node < Count; node++)
                numbers[node] += step * ((symmetry >> axis & 1) == 0 ? IndexAlong(seen, node) : Order - 1 - IndexAlong(seen, node));
        }

        return numbers;
    }
}
