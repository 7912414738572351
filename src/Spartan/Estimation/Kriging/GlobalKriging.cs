using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Kriging of every target from all the data, through one dense system. Very many targets go to <see cref="FastKriging"/>.</summary>
internal sealed unsafe class GlobalKriging : DirectKriging
{
    private readonly DenseSystem _system;

    public GlobalKriging(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
        : base(setup)
    {
        memory.Reserve(DenseSystem.Bytes(setup.Data.Count, setup.Basis.Terms, Cores.Count), "Kriging without neighbors");
        _system = DenseSystem.OfAllData(setup, cancellation);
        if (!_system.DeterminesTrend)
            throw setup.UndeterminedTrend();
    }

    private protected override int LargestSystem => _system.Size;

    internal override KrigingReport Estimate(
        KrigingTargets targets,
        DataTransform? transform,
        double* estimate,
        double* variance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        // A block that holds many data is better served by the factor than by a solve of its own, so only points and cells go.
        bool areSmall = !targets.Places.AreBlocks || (transform is null && targets.Count > _system.Size);
        double points = (double)targets.Count * (targets.Places.AreBlocks ? targets.Places.BlockAt(0)!.Shape.PointCounts.Minimum : 1);
        return areSmall && AreManyTargets(_system.Size, points, variance is null ? 0 : targets.Count)
            ? new FastKriging(Setup, new DenseSolver(Setup, _system), memory).Estimate(
                targets,
                transform,
                estimate,
                variance,
                memory,
                cancellation
            )
            : base.Estimate(targets, transform, estimate, variance, memory, cancellation);
    }

    private protected override void Run(KrigingJob job, CancellationToken cancellation) =>
        job.Answer(Selection.All(job.Targets.Count), _system, cancellation);
}
