using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Divides a job's targets into tiles that each have few data near them, and has the job answer each tile from its own
/// <see cref="TileSystem"/>. Tiles are small among dense data and large in a gap, where a large system so serves many targets.
/// </summary>
internal sealed class Tiles(KrigingSetup setup, DataGroups groups)
{
    private const int TilesPerPiece = 8,
        MaxTargets = 1 << 13;

    // The data that count as near a tile are within this many of its radii.
    private const double Reach = 1.25;

    // A tile is halved if its first system leaves too little room to grow, and one target alone would need under this share of it.
    private const int MaxFirstSize = TileSystem.MaxSize * 2 / 3;
    private const double SplitSaving = 0.75;

    // By dimension, the most data near a tile. With more, each target's solve costs more than the tile's shared factor saves.
    private static readonly int[] MaxNear = [48, 64, 256];

    public static double Bytes(KrigingSetup setup, double targets) =>
        (BallTree.BytesPerPoint(setup.Model.Dimension) + sizeof(double) * setup.Model.Dimension + 3 * sizeof(int)) * targets
        + Cores.Count * TileSystem.Bytes(setup.Basis.Terms);

    /// <summary>Answers the targets, and gives the number of them whose system did not settle.</summary>
    /// <param name="job">The job.</param>
    /// <param name="targets">The targets' numbers in the job.</param>
    /// <param name="centres">Their centres.</param>
    /// <param name="extentOf">How far a target, by its place in this list, reaches from its centre under the model's anisotropy.</param>
    /// <param name="cancellation">Stops the work.</param>
    public int Answer(Prediction job, Selection targets, PointSet centres, Func<int, double> extentOf, CancellationToken cancellation)
    {
        BallTree tree = job.LeavesTargetOut ? groups.Tree : new BallTree(groups.Metric.Apply(centres, cancellation), _ => 1, cancellation);
        int maxNear = MaxNear[setup.Model.Dimension - 1],
            unsettled = 0;
        double RadiusOf(int node)
        {
            double extent = 0;
            foreach (int target in tree.PointsOf(node))
                extent = Math.Max(extent, extentOf(target));
            return Reach * (tree.Radius(node) + extent);
        }

        List<int> tiles = [];
        for (Stack<int> open = new([tree.Root]); open.TryPop(out int node); )
        {
            cancellation.ThrowIfCancellationRequested();
            if (
                tree.IsPoint(node)
                || (
                    tree.PointsOf(node).Length <= (job.LeavesTargetOut ? maxNear : MaxTargets)
                    && groups.Tree.CountWithin(tree.Centre(node), RadiusOf(node), maxNear) <= maxNear
                )
            )
            {
                tiles.Add(node);
                continue;
            }

            open.Push(tree.Halves(node).First);
            open.Push(tree.Halves(node).Second);
        }

        Tile TileOf(int node, double radius) =>
            new(setup.Model, groups, tree.Centre(node).ToArray(), radius, job.LeavesTargetOut ? node : null);
        void AnswerTile(int node, TileSystem finder)
        {
            Tile tile = TileOf(node, RadiusOf(node));
            // A part with another anisotropy than the tree's sees a tile as a long strip, which may hold too many data.
            if (
                groups.HasSeveralMetrics
                && !tree.IsPoint(node)
                && finder.FirstSize(tile) is > MaxFirstSize and int size
                && finder.FirstSize(TileOf(node, radius: 0)) < SplitSaving * size
            )
            {
                AnswerTile(tree.Halves(node).First, finder);
                AnswerTile(tree.Halves(node).Second, finder);
                return;
            }

            int[] members = Array.ConvertAll(tree.PointsOf(node).ToArray(), target => targets[target]);
            (DenseSystem system, bool hasSettled) = finder.Find(tile, job, ProbesAmong(members), cancellation);
            Array.Sort(members);
            job.Answer(Selection.Of(members), system, cancellation);
            Interlocked.Add(ref unsettled, hasSettled ? 0 : members.Length);
        }

        Cores.ForRanges(
            tiles.Count,
            TilesPerPiece,
            (first, count) =>
            {
                using var finder = new TileSystem(setup, groups);
                foreach (int tile in tiles.GetRange(first, count))
                    AnswerTile(tile, finder);
            },
            cancellation
        );
        return unsettled;
    }

    /// <summary>Even steps along the tree's order are spread over the tile.</summary>
    private static int[] ProbesAmong(int[] members)
    {
        int count = Math.Min(members.Length, TileSystem.MaxProbes);
        return [.. Enumerable.Range(0, count).Select(i => members[(int)((long)i * (members.Length - 1) / Math.Max(1, count - 1))]).Order()];
    }
}
