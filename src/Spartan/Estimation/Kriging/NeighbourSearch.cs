using System.Numerics.Tensors;
using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Chooses the data of one target after another, on one thread.</summary>
internal sealed class NeighbourSearch(KrigingSetup setup, KdTree tree, int capacity, bool leavesTargetOut)
{
    // Covers the rounding of a sum of two distances.
    private const double Margin = 1 + 1e-12;

    // Where only a radius limits the neighbours, one more than the capacity shows that it holds too many.
    private readonly Neighbours _found = new(capacity + (leavesTargetOut ? 1 : 0) + (setup.NeighbourLimit is null ? 1 : 0));
    private readonly int[] _chosen = new int[capacity];
    private readonly double[] _previous = new double[setup.Model.Dimension];
    private double _previousRadius = double.PositiveInfinity;

    public static double Bytes(int capacity) => Neighbours.Bytes(capacity + 2) + sizeof(int) * capacity;

    public static LimitExceededException TooMany(string cause) =>
        new(
            "maxNeighbors",
            Invariant(
                $"{cause} maxNeighbors ({KrigingOptions.MaxNeighbors}). Give fewer neighbors, such as 32; or use all the data, with neither neighbors nor maxDistance."
            )
        );

    /// <summary>The target's neighbours, nearest first, which are good until the next search.</summary>
    public ReadOnlySpan<int> Find(int target, ReadOnlySpan<double> point)
    {
        // The last target's neighbours are all within this bound, which prunes most of the search on a grid.
        double bound = (_previousRadius + TensorPrimitives.Distance(point, _previous)) * Margin;
        _found.Reset(Math.Min(bound, setup.Options.MaxDistance ?? double.PositiveInfinity));
        tree.Search(point, _found);
        int count = 0;
        foreach (int datum in _found.Nearest())
        {
            if (leavesTargetOut && datum == target)
                continue;
            if (count < _chosen.Length)
                _chosen[count++] = datum;
            else if (setup.NeighbourLimit is null)
                throw TooMany("The data within maxDistance of a target are more than");
        }

        point.CopyTo(_previous);
        _previousRadius = Math.Sqrt(_found.SquaredRadius);
        return _chosen.AsSpan(0, count);
    }
}
