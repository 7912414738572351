using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Kriging of every target from all the data, through one system.</summary>
internal sealed class GlobalKriging : Kriging
{
    private readonly DenseSystem _system;

    public GlobalKriging(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
        : base(setup)
    {
        (int count, int maximum) = (setup.Data.Count, KrigingOptions.MaxGlobalPoints);
        if (count > maximum)
        {
            throw new LimitExceededException(
                "maxGlobalPoints",
                Invariant($"The data have {count} locations, and maxGlobalPoints is {maximum}. Give neighbors, such as 32.")
            );
        }

        memory.Reserve(DenseSystem.Bytes(count, setup.Basis.Terms, Cores.Count), "Kriging without neighbors");
        _system = DenseSystem.OfAllData(setup, cancellation);
        if (!_system.DeterminesTrend)
        {
            throw TrendBasis.Undetermined(
                setup.Location is null ? "" : " Rows at one location are averaged, with their drift, unless they have a measurement error."
            );
        }
    }

    private protected override int LargestSystem => _system.Size;

    private protected override void Run(KrigingJob job, CancellationToken cancellation) =>
        job.Answer(Selection.All(job.Targets.Count), _system, cancellation);
}
