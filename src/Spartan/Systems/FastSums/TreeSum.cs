using System.Numerics;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The <see cref="FastSum"/> of one part of a model, in coordinates where that part is isotropic. The sources' weights go to the
/// nodes of their boxes and up the tree, across to the nodes of the targets' boxes, and down to the targets; the near field is added.
/// </summary>
internal sealed unsafe class TreeSum : IPartSum
{
    private const int TargetsPerRun = 128,
        BoxesPerPiece = 16;

    private readonly BoxKernel _kernel;
    private readonly BoxTree _sources,
        _targets;
    private readonly BoxPairs _pairs;
    private readonly double _variance,
        _atLagZero;

    // Between parents and children, for each level of the children from the top. There are none if no pair goes through nodes.
    private readonly Transfer[] _upward = [],
        _downward = [];

    private readonly double[] _toParent = [],
        _toChild = [];
    private readonly int[] _sourceLeaves;
    private readonly TargetRun[] _targetRuns;

    public TreeSum(
        RadialModel part,
        double nugget,
        PointSet sources,
        PointSet targets,
        BoxNodes nodes,
        double accuracy,
        CancellationToken cancellation
    )
    {
        PointSet from = part.Metric.Apply(sources, cancellation),
            to = targets == sources ? from : part.Metric.Apply(targets, cancellation);
        var cube = Cube.Around(from, to);
        _sources = new BoxTree(new MortonOrder(from, cube, cancellation));
        _targets = to == from ? _sources : new BoxTree(new MortonOrder(to, cube, cancellation));
        (_variance, _atLagZero) = (part.Variance, 1 + nugget / part.Variance);
        _kernel = new BoxKernel(part.Table, cube.Side * part.TableScale, nodes, accuracy);
        _pairs = new BoxPairs(_kernel, _sources, _targets, hasNugget: nugget > 0, cancellation);
        _sourceLeaves = [.. _sources.Leaves];
        _targetRuns = [.. _targets.Leaves.SelectMany(RunsOf)];
        if (!_pairs.Far.Any())
            return;

        (_upward, _downward) = (Links(_sources, isUpward: true), Links(_targets, isUpward: false));
        (_toParent, _toChild) = (new double[nodes.Count * nodes.Stride], new double[nodes.Count * nodes.Stride]);
        fixed (
            double* toParent = _toParent,
                toChild = _toChild
        )
        {
            _kernel.WriteToParent(new MatrixView(toParent, nodes.Stride), isTransposed: false);
            _kernel.WriteToParent(new MatrixView(toChild, nodes.Stride), isTransposed: true);
        }
    }

    public double Cost => _pairs.Cost;

    public double PlanBytes => _pairs.ListBytes;

    private BoxNodes Nodes => _kernel.Nodes;

    public void AddTo(double[] weights, double[] sums, CancellationToken cancellation)
    {
        using var sorted = new Scratch(weights.Length);
        int[] order = _sources.Points.Order;
        for (int i = 0; i < order.Length; i++)
            sorted.Pointer[i] = weights[order[i]];

        using Scratch? farField = _toParent.Length == 0 ? null : FarField(sorted.Pointer, cancellation);
        void AddRuns(int first, int count)
        {
            using var near = new NearField(_kernel, _sources.Points.Points, _targets.Points.Points, _atLagZero);
            List<Box> boxes = [];
            double* room = stackalloc double[TargetsPerRun];
            foreach (TargetRun run in _targetRuns.AsSpan(first, count))
            {
                var values = new Span<double>(room, run.Count);
                values.Clear();
                if (farField is not null)
                {
                    Nodes.Interpolate(
                        _targets.Points.Points,
                        _targets[run.Leaf],
                        run.Start,
                        values,
                        farField.Pointer + (long)run.Leaf * Nodes.Stride
                    );
                }

                near.Add(boxes, ListNear(run.Leaf, boxes), sorted.Pointer, run, room, cancellation);
                for (int i = 0; i < run.Count; i++)
                    sums[_targets.Points.Order[run.Start + i]] += _variance * values[i];
            }
        }

        Cores.ForRanges(_targetRuns.Length, BoxesPerPiece, AddRuns, cancellation);
    }

    private static Transfer[] Links(BoxTree tree, bool isUpward)
    {
        List<Transfer> levels = [];
        for (int child = 1; child < tree.Count; child++)
        {
            Box box = tree[child];
            while (levels.Count < box.Level)
                levels.Add(new Transfer());
            levels[box.Level - 1].Add(isUpward ? child : box.Parent, isUpward ? box.Parent : child, BoxNodes.SymmetryOfChild(box));
        }

        return [.. levels];
    }

    /// <summary>Lists the source boxes that act on a leaf point by point, and gives their greatest distance from it.</summary>
    private double ListNear(int leaf, List<Box> boxes)
    {
        double reach = double.Epsilon;
        boxes.Clear();
        for (int box = leaf; box >= 0; box = _targets[box].Parent)
        {
            foreach (int source in _pairs.Near(box))
            {
                boxes.Add(_sources[source]);
                reach = Math.Max(reach, _targets[leaf].FarthestFrom(_sources[source], Nodes.Dimension));
            }
        }

        return reach;
    }

    private IEnumerable<TargetRun> RunsOf(int leaf)
    {
        for (int done = 0; done < _targets[leaf].Count; done += TargetsPerRun)
            yield return new(leaf, _targets[leaf].Start + done, Math.Min(TargetsPerRun, _targets[leaf].Count - done));
    }

    /// <summary>What all the sources but the near ones give at the nodes of each target box.</summary>
    private Scratch FarField(double* weights, CancellationToken cancellation)
    {
        using Scratch sent = Scratch.Zeroed((long)_sources.Count * Nodes.Stride);
        using var between = new Scratch((long)Nodes.Count * Nodes.Stride);
        Scratch received = Scratch.Zeroed((long)_targets.Count * Nodes.Stride);
        MatrixView from = new(sent.Pointer, Nodes.Stride),
            to = new(received.Pointer, Nodes.Stride),
            matrix = new(between.Pointer, Nodes.Stride);
        try
        {
            Cores.ForRanges(
                _sourceLeaves.Length,
                BoxesPerPiece,
                (first, count) =>
                {
                    using var lanes = new Scratch((long)Nodes.Count * Vector<double>.Count);
                    foreach (int leaf in _sourceLeaves.AsSpan(first, count))
                        Nodes.Spread(_sources.Points.Points, _sources[leaf], weights, from.Row(leaf), (Vector<double>*)lanes.Pointer);
                },
                cancellation
            );
            fixed (
                double* toParent = _toParent,
                    toChild = _toChild
            )
            {
                foreach (Transfer level in _upward.Reverse())
                    level.Apply(Nodes, new MatrixView(toParent, Nodes.Stride), from, from, cancellation);
                foreach ((int level, (int, int, int) offset, Transfer transfer) in _pairs.Far)
                {
                    _kernel.WriteBetween(level, offset, matrix, cancellation);
                    transfer.Apply(Nodes, matrix, from, to, cancellation);
                }

                foreach (Transfer level in _downward)
                    level.Apply(Nodes, new MatrixView(toChild, Nodes.Stride), to, to, cancellation);
            }

            return received;
        }
        catch
        {
            received.Dispose();
            throw;
        }
    }
}
