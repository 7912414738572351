using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Divides a job's targets into patches that each have few data near them, and has the job answer each patch from its own
/// <see cref="PatchSystem"/>. Patches are small among dense data and large in a gap, where a large system so serves many targets.
/// </summary>
internal sealed class Patches(KrigingSetup setup, DataGroups groups)
{
    private const int PatchesPerPiece = 8,
        MaxTargets = 1 << 13;

    // The data that count as near a patch are within this many of its radii.
    private const double Reach = 1.25;

    // A patch is halved if its first system leaves too little room to grow, and one target alone would need under this share of it.
    private const int MaxFirstSize = PatchSystem.MaxSize * 2 / 3;
    private const double SplitSaving = 0.75;

    // By dimension, the most data near a patch. With more, each target's solve costs more than the patch's shared factor saves.
    private static readonly int[] MaxNear = [48, 64, 256];

    public static double Bytes(KrigingSetup setup, double targets) =>
        (BallTree.BytesPerPoint(setup.Model.Dimension) + sizeof(double) * setup.Model.Dimension + 3 * sizeof(int)) * targets
        + Cores.Count * PatchSystem.Bytes(setup.Basis.Terms);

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

        List<int> patches = [];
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
                patches.Add(node);
                continue;
            }

            open.Push(tree.Halves(node).First);
            open.Push(tree.Halves(node).Second);
        }

        Patch PatchOf(int node, double radius) =>
            new(setup.Model, groups, tree.Centre(node).ToArray(), radius, job.LeavesTargetOut ? node : null);
        void AnswerPatch(int node, PatchSystem finder)
        {
            Patch patch = PatchOf(node, RadiusOf(node));
            // A part with another anisotropy than the tree's sees a patch as a long strip, which may hold too many data.
            if (
                groups.HasSeveralMetrics
                && !tree.IsPoint(node)
                && finder.FirstSize(patch) is > MaxFirstSize and int size
                && finder.FirstSize(PatchOf(node, radius: 0)) < SplitSaving * size
            )
            {
                AnswerPatch(tree.Halves(node).First, finder);
                AnswerPatch(tree.Halves(node).Second, finder);
                return;
            }

            int[] members = Array.ConvertAll(tree.PointsOf(node).ToArray(), target => targets[target]);
            (DenseSystem system, bool hasSettled) = finder.Find(patch, job, ProbesAmong(members), cancellation);
            Array.Sort(members);
            job.Answer(Selection.Of(members), system, cancellation);
            Interlocked.Add(ref unsettled, hasSettled ? 0 : members.Length);
        }

        Cores.ForRanges(
            patches.Count,
            PatchesPerPiece,
            (first, count) =>
            {
                using var finder = new PatchSystem(setup, groups);
                foreach (int patch in patches.GetRange(first, count))
                    AnswerPatch(patch, finder);
            },
            cancellation
        );
        return unsettled;
    }

    /// <summary>Even steps along the tree's order are spread over the patch.</summary>
    private static int[] ProbesAmong(int[] members)
    {
        int count = Math.Min(members.Length, PatchSystem.MaxProbes);
        return [.. Enumerable.Range(0, count).Select(i => members[(int)((long)i * (members.Length - 1) / Math.Max(1, count - 1))]).Order()];
    }
}
