using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Kriging from all the data in time about in proportion to the data and the targets. The estimates are one dual solution, summed at
/// the targets by <see cref="FastEstimates"/> to within the tolerance. The variances come from <see cref="Patches"/>, and are
/// approximate. docs/solver.md gives the method and what bounds its errors.
/// </summary>
internal sealed unsafe class FastKriging : Kriging
{
    public const string Purpose = "Kriging from all the data";

    private readonly IDualSolver _solver;
    private readonly Lock _preparing = new();
    private DualSolution? _solution;
    private DataGroups? _groups;

    public FastKriging(KrigingSetup setup, IDualSolver solver, MemoryBudget memory, DualSolution? solution = null)
        : base(setup)
    {
        (_solver, _solution) = (solver, solution);
        double batch = Math.Max(FastEstimates.BatchSize(setup), setup.Data.Count);
        // The solve is done before the sums of a batch are made, and those never last beside its patches, so all three share their memory.
        double working = Math.Max(FastEstimates.Bytes(setup, FastEstimates.BatchSize(setup)), Patches.Bytes(setup, batch));
        memory.Reserve(
            DataGroups.Bytes(setup) + sizeof(double) * (setup.Model.Dimension + 3.0) * batch + Math.Max(0, working - solver.WorkingBytes),
            Purpose
        );
    }

    internal override KrigingReport Estimate(
        KrigingTargets targets,
        DataTransform? transform,
        double* estimate,
        double* variance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        var estimates = new FastEstimates(Setup, Solution(cancellation));
        DataGroups? groups = variance is not null || (targets.Places.AreBlocks && transform is not null) ? Groups(cancellation) : null;
        if (targets.Places.AreBlocks)
        {
            var means = new BlockMeans(Setup.Model, targets, memory, cancellation);
            var blocks = new FastBlocks(Setup, _solver, estimates, Groups(cancellation), means, transform, estimate, variance, memory);
            int unsettledBlocks = blocks.Answer(cancellation);
            return KrigingReport.OfFastKriging(estimates.Error, groups is not null, unsettledBlocks, means.Warnings);
        }

        int unsettled = 0;
        foreach ((Selection batch, PointSet points) in Batches(targets, cancellation))
        {
            if (groups is not null)
            {
                unsettled += new Patches(Setup, groups).Answer(
                    new Prediction(Setup, targets, estimate, variance),
                    batch,
                    points,
                    _ => 0,
                    cancellation
                );
            }

            double[] values = estimates.At(points, (column, i) => targets.Drift[column][batch[i]], withNugget: true, cancellation);
            for (int i = 0; i < values.Length; i++)
                estimate[batch[i]] = Require.Representable(Setup.Mean + values[i], "The estimate");
            if (targets.Places is not Grid && Setup.ReturnsData)
                ReturnData(points, batch, estimate, variance, cancellation);
        }

        return KrigingReport.OfFastKriging(estimates.Error, groups is not null, unsettled, []);
    }

    /// <summary>A datum's residual is its dual weight times its variance without it (Dubrule 1983), so both are as good as that variance.</summary>
    internal override KrigingReport LeaveOneOut(double* estimate, double* variance, CancellationToken cancellation)
    {
        DualSolution solution = Solution(cancellation);
        var job = new LeaveOneOut(Setup, estimate, variance);
        int unsettled = new Patches(Setup, Groups(cancellation)).Answer(
            job,
            Selection.All(Setup.Data.Count),
            Setup.Data.Sites,
            _ => 0,
            cancellation
        );
        for (int i = 0; i < Setup.Data.Count; i++)
            estimate[i] = Setup.Data.Observed[i] - solution.Weights[i] * (variance[i] + Setup.ErrorAt(i));
        return KrigingReport.OfFastKriging(solution.Error, hasVariances: true, unsettled, []);
    }

    internal override void AddInterpolated(
        KrigingTargets targets,
        MatrixView values,
        int sets,
        double* fields,
        CancellationToken cancellation
    )
    {
        double[] column = new double[Setup.Data.Count];
        for (int set = 0; set < sets; set++)
        {
            for (int i = 0; i < column.Length; i++)
                column[i] = values.Row(i)[set];
            AddEstimates(_solver.Solve(column, cancellation), targets, fields + (long)set * targets.Count, cancellation);
        }
    }

    internal override Interpolant Interpolate(double[] values, MemoryBudget memory, CancellationToken cancellation)
    {
        memory.Reserve(sizeof(double) * (double)values.Length, Purpose);
        DualSolution solution = values.AsSpan().SequenceEqual(Setup.LessMean())
            ? Solution(cancellation)
            : _solver.Solve(values, cancellation);
        return (targets, field, stop) => AddEstimates(solution, targets, field, stop);
    }

    /// <summary>Adds the estimates about a mean of 0, and gives their error.</summary>
    private double AddEstimates(DualSolution solution, KrigingTargets targets, double* field, CancellationToken cancellation)
    {
        var estimates = new FastEstimates(Setup, solution);
        foreach ((Selection batch, PointSet points) in Batches(targets, cancellation))
        {
            double[] kriged = estimates.At(points, (column, i) => targets.Drift[column][batch[i]], withNugget: true, cancellation);
            for (int i = 0; i < kriged.Length; i++)
                field[batch[i]] += kriged[i];
        }

        return estimates.Error;
    }

    private IEnumerable<(Selection Batch, PointSet Points)> Batches(KrigingTargets targets, CancellationToken cancellation)
    {
        for (int first = 0, size = FastEstimates.BatchSize(Setup); first < targets.Count; first += size)
        {
            Selection batch = Selection.All(targets.Count).Slice(first, Math.Min(size, targets.Count - first));
            yield return (
                batch,
                (batch.Count == targets.Count ? targets.Places as PointSet : null)
                    ?? PointSet.Of(
                        batch.Count,
                        targets.Places.Dimension,
                        (i, point) => targets.Places.GetPoint(batch[i], point),
                        cancellation
                    )
            );
        }
    }

    /// <summary>At a datum the sums are only within the tolerance of it, so it is put in their place.</summary>
    private void ReturnData(PointSet points, Selection batch, double* estimate, double* variance, CancellationToken cancellation)
    {
        KdTree tree = Setup.Tree(cancellation);
        var search = new Neighbours(1);
        Span<double> point = stackalloc double[points.Dimension];
        for (int i = 0; i < points.Count; i++)
        {
            cancellation.Poll(i);
            points.GetPoint(i, point);
            search.Reset(radius: 0);
            tree.Search(point, search);
            if (search.Nearest() is not [int datum] || !Setup.Returns(datum))
                continue;
            estimate[batch[i]] = Setup.Data.Observed[datum];
            if (variance is not null)
                variance[batch[i]] = 0;
        }
    }

    private DualSolution Solution(CancellationToken cancellation)
    {
        lock (_preparing)
            return _solution ??= _solver.Solve(Setup.LessMean(), cancellation);
    }

    private DataGroups Groups(CancellationToken cancellation)
    {
        lock (_preparing)
            return _groups ??= new DataGroups(Setup, _solver.TrendInformation(cancellation), cancellation);
    }
}
