using System.Numerics;
using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// A square lattice through which a band-limited function is interpolated. It is twice as fine as the sampling theorem asks, so the sinc
/// can be cut short by a window, the exponential of a semicircle (Barnett, Magland and af Klinteberg 2019). With w nodes along each axis,
/// the error is about e^(−πw/4) of the function's size. The first node along each axis is never used.
/// </summary>
internal sealed unsafe class SincLattice
{
    private const double DecayPerNode = Math.PI / 4;
    private const int PointsPerPiece = 512;

    private readonly double[] _corner;

    // For each node of a stencil, how many steps it lies before the middle, and the sign of the sinc's sine there. Both are padded.
    private readonly double[] _offsets,
        _signs;

    private SincLattice(double[] corner, double step, int stencil, Extent nodes)
    {
        (_corner, Step, Stencil, Nodes) = (corner, step, stencil, nodes);
        _offsets = [.. Enumerable.Range(0, Stride).Select(node => node < stencil ? stencil / 2.0 - 1 - node : 0)];
        _signs = Array.ConvertAll(_offsets, double.CosPi);
    }

    public double Step { get; }

    /// <summary>The nodes along each axis that a point is interpolated from.</summary>
    public int Stencil { get; }

    public Extent Nodes { get; }

    private int Stride => LaneMath.RoundUp(Stencil, Vector<double>.Count);

    private int LastAxis => _corner.Length - 1;

    /// <summary>The lattice round some points for waves up to a wavenumber, or null if it would have more than so many nodes.</summary>
    public static SincLattice? Around(PointSet[] sets, double wavenumber, double accuracy, double maxNodes)
    {
        (int dimension, double step) = (sets[0].Dimension, Math.PI / 2 / wavenumber);
        int stencil = 2 * (int)Math.Ceiling(-Math.Log(accuracy) / DecayPerNode / 2);
        double[] corner = [.. Enumerable.Range(0, dimension).Select(axis => sets.Min(set => set.Bounds(axis).Minimum))];
        double NodesAlong(int axis) =>
            axis < dimension ? Math.Floor((sets.Max(set => set.Bounds(axis).Maximum) - corner[axis]) / step) + stencil + 1 : 1;
        return NodesAlong(0) * NodesAlong(1) * NodesAlong(2) <= maxNodes
            ? new SincLattice(corner, step, stencil, Extent.Of(axis => (int)NodesAlong(axis)))
            : null;
    }

    /// <summary>The numbers of some points, in the order of their first nodes along the last axis.</summary>
    public int[] OrderOf(PointSet points)
    {
        int[] order = [.. Enumerable.Range(0, points.Count)];
        Array.Sort(Array.ConvertAll(order, point => FirstNode(points, point, LastAxis)), order);
        return order;
    }

    /// <summary>
    /// Adds the points' weights to the nodes. Each core takes a slab across the last axis, and the points that reach into it, so every
    /// node's sum has one order.
    /// </summary>
    public void Spread(PointSet points, int[] order, double[] weights, double* nodes, CancellationToken cancellation)
    {
        void SpreadToSlab(int start, int count)
        {
            Span<double> factors = stackalloc double[3 * Stride];
            foreach (int point in order.AsSpan(FirstFrom(start - Stencil + 1)..FirstFrom(start + count)))
            {
                cancellation.ThrowIfCancellationRequested();
                (Extent from, Extent to) = WriteFactors(points, point, factors, start, start + count);
                ReadOnlySpan<double> alongX = factors[..(to.X - from.X)];
                for (int z = from.Z; z < to.Z; z++)
                {
                    for (int y = from.Y; y < to.Y; y++)
                    {
                        Span<double> row = RowAt(nodes, from.X, y, z, alongX.Length);
                        TensorPrimitives.MultiplyAdd(
                            alongX,
                            weights[point] * factors[Stride + y - from.Y] * factors[2 * Stride + z - from.Z],
                            row,
                            row
                        );
                    }
                }
            }
        }

        int FirstFrom(int node)
        {
            (int low, int high) = (0, order.Length);
            while (low < high)
            {
                int middle = low + (high - low) / 2;
                (low, high) = FirstNode(points, order[middle], LastAxis) < node ? (middle + 1, high) : (low, middle);
            }

            return low;
        }

        // A point's factors are found again for each slab that it reaches into, so slabs are not thin.
        Cores.ForRanges(Nodes[LastAxis], Math.Max(Stencil, Nodes[LastAxis] / (2 * Cores.Count)), SpreadToSlab, cancellation);
    }

    /// <summary>Adds a multiple of the nodes' values, interpolated to each point, to its sum.</summary>
    public void Interpolate(PointSet points, int[] order, double* nodes, double scale, double[] sums, CancellationToken cancellation)
    {
        void InterpolateTo(int start, int count)
        {
            Span<double> factors = stackalloc double[3 * Stride];
            foreach (int point in order.AsSpan(start, count))
            {
                (Extent from, Extent to) = WriteFactors(points, point, factors, 0, Nodes[LastAxis]);
                double sum = 0;
                for (int z = from.Z; z < to.Z; z++)
                {
                    for (int y = from.Y; y < to.Y; y++)
                    {
                        sum +=
                            factors[Stride + y - from.Y]
                            * factors[2 * Stride + z - from.Z]
                            * TensorPrimitives.Dot<double>(factors[..Stencil], RowAt(nodes, from.X, y, z, Stencil));
                    }
                }

                sums[point] += scale * sum;
            }
        }

        Cores.ForRanges(order.Length, PointsPerPiece, InterpolateTo, cancellation);
    }

    private Span<double> RowAt(double* nodes, int x, int y, int z, int length) =>
        new(nodes + ((long)z * Nodes.Y + y) * Nodes.X + x, length);

    private double StepsFromCorner(PointSet points, int point, int axis) => (points.Axis(axis)[point] - _corner[axis]) / Step;

    private int FirstNode(PointSet points, int point, int axis) => (int)StepsFromCorner(points, point, axis) + 1;

    /// <summary>Gives the box of a point's nodes within a slab, and writes their factors along each axis, a stride apart.</summary>
    private (Extent From, Extent To) WriteFactors(PointSet points, int point, Span<double> factors, int slabStart, int slabEnd)
    {
        Span<int> from = [0, 0, 0],
            to = [1, 1, 1];
        (factors[Stride], factors[2 * Stride]) = (1, 1);
        for (int axis = 0; axis <= LastAxis; axis++)
        {
            int first = FirstNode(points, point, axis);
            (from[axis], to[axis]) =
                axis < LastAxis ? (first, first + Stencil) : (Math.Max(first, slabStart), Math.Min(first + Stencil, slabEnd));
            Span<double> along = factors.Slice(axis * Stride, Stride);
            WriteFactors(StepsFromCorner(points, point, axis) - (first - 1), along);
            along[(from[axis] - first)..].CopyTo(along);
        }

        return (new(from[0], from[1], from[2]), new(to[0], to[1], to[2]));
    }

    /// <summary>The factors for a point that is this fraction of a step beyond the node before the stencil's middle.</summary>
    private void WriteFactors(double fraction, Span<double> factors)
    {
        double sine = double.SinPi(fraction) / Math.PI;
        for (int i = 0; i < Stride; i += Vector<double>.Count)
        {
            Vector<double> offset = new Vector<double>(_offsets, i) + new Vector<double>(fraction),
                share = offset / (Stencil / 2.0),
                window = Vector.Exp(DecayPerNode * Stencil * (Vector.SquareRoot(Vector<double>.One - share * share) - Vector<double>.One)),
                sinc = sine * new Vector<double>(_signs, i) / offset;
            Vector.ConditionalSelect(Vector.IsZero(offset), Vector<double>.One, window * sinc).CopyTo(factors[i..]);
        }
    }
}
