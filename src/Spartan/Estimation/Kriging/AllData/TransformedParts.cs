using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// Expands a block that is too large for one patch, a patch of its points at a time. Of its variance, the series' first term is left to a
/// solve with all the slopes. The others fall with the square of a correlation or faster, so they are summed within each patch only.
/// </summary>
internal sealed unsafe class TransformedParts(KrigingSetup setup, DataTransform transform, BlockPoints block, bool wantsVariance)
    : Prediction(setup, new KrigingTargets(block.Points, block.Drift), estimate: null, variance: null)
{
    // Each patch's sums stand at its first point, so that they are added in one order however the threads ran.
    private readonly double[] _means = new double[block.Count],
        _higherTerms = new double[block.Count];

    public double[] Slopes { get; } = new double[block.Count];

    public double Mean => _means.Sum();

    public double HigherTerms => _higherTerms.Sum();

    public override void Answer(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        int[] members = [.. Enumerable.Range(0, targets.Count).Select(i => targets[i])];
        double[] Taken(double[] values) => Array.ConvertAll(members, member => values[member]);
        var part = new BlockPoints(block.Points.Take(members, cancellation), Taken(block.Weights), Array.ConvertAll(block.Drift, Taken))
        {
            Estimates = Taken(block.Estimates!),
        };
        var transformed = new TransformedBlock(Setup, system, transform, part, cancellation);
        if (!wantsVariance)
        {
            _means[members[0]] = transformed.Mean();
            return;
        }

        (_means[members[0]], double[] slopes, _, _higherTerms[members[0]]) = transformed.Expand();
        for (int i = 0; i < members.Length; i++)
            Slopes[members[i]] = slopes[i];
    }
}
