using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Block kriging. A neighbourhood is that of the block's centre, as in gstat.</summary>
internal sealed unsafe class BlockPrediction(
    KrigingSetup setup,
    BlockMeans blocks,
    Func<int, DenseSystem, (BlockPoints Points, double Variance)> pointsOf,
    DataTransform? transform,
    double* estimate,
    double* variance
) : Prediction(setup, blocks.Targets, estimate, variance)
{
    public override bool TakesWeights => false;

    public override void Answer(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        if (transform is null)
        {
            base.Answer(targets, system, cancellation);
            return;
        }

        Cores.For(
            targets.Count,
            i =>
            {
                BlockPoints points = pointsOf(targets[i], system).Points;
                var block = new TransformedBlock(Setup, system, transform, points, cancellation);
                (double mean, double errorVariance) = WantsVariance ? block.Moments(blocks) : (block.Mean(), 0);
                if (!double.IsNaN(mean) && !(double.IsFinite(mean) && double.IsFinite(errorVariance)))
                    throw DataTransform.Overflow();
                Write(targets[i], mean, double.IsNaN(mean) ? mean : errorVariance);
            },
            cancellation
        );
    }

    protected override double WriteTarget(
        int target,
        DenseSystem system,
        double* covariances,
        Span<double> terms,
        CancellationToken cancellation
    )
    {
        (BlockPoints points, double ownVariance) = pointsOf(target, system);
        blocks.WriteCovariances(points, system.Data.Sites, covariances, cancellation);
        system.WriteMeanTerms(points, terms);
        return ownVariance;
    }

    protected override int DatumAt(DenseSystem system, ReadOnlySpan<double> covariances) => -1;
}
