using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Which likelihood serves each stage, by the size of the data. The sizes are empirical trades of time for accuracy.</summary>
internal sealed class LikelihoodCriteria(LikelihoodRows rows, CancellationToken cancellation) : FitCriteria
{
    // The exact likelihood costs n³. It serves every stage up to the first size, and the last two up to the second.
    private const int AllExactUpTo = 300,
        FinalExactUpTo = 2000;

    // These many probes give the information well enough to steer a search, and to give standard errors.
    private const int SearchProbes = 30,
        FinalProbes = 126;

    // Vecchia's approximation costs the number of its terms times the square of each one's neighbours.
    private static readonly (int Neighbours, int TermsPerScale) ScanSize = (20, 128),
        SearchSize = (30, 512),
        FullSize = (30, int.MaxValue);

    private readonly ExactLikelihood _searchExact = new(rows, SearchProbes),
        _finalExact = new(rows, FinalProbesFor(rows));
    private OrderedSamples? _ordered;

    // Neighbours are kept for plain distance, and for the latest other metric.
    private Approximations? _plain,
        _latest;

    public override bool RunSideBySide => rows.Count <= AllExactUpTo;

    public override double Bytes(int axes, bool anisotropic)
    {
        double exact = ExactLikelihood.Bytes(rows, FinalProbesFor(rows), axes);
        if (RunSideBySide)
            return Cores.Count * (exact + Cholesky.Bytes(rows.Count));
        double perMetric =
            NeighbourMetric.Bytes(rows.Sites)
            + new[] { ScanSize, SearchSize, FullSize }.Sum(size => VecchiaLikelihood.Bytes(rows, size.Neighbours, size.TermsPerScale));
        // While the neighbours in one metric are found, those of the one before may still be in use.
        return OrderedSamples.Bytes(rows)
            + (anisotropic ? 3 : 1) * perMetric
            + VecchiaLikelihood.EvaluationBytes(rows, FullSize.Neighbours, axes)
            + (rows.Count <= FinalExactUpTo ? exact : 0);
    }

    public override FitCriterion For(FitStage stage, Metric metric, bool anisotropic)
    {
        bool isFinal = stage >= FitStage.Finish;
        if (rows.Count <= (isFinal ? FinalExactUpTo : AllExactUpTo))
            return isFinal ? _finalExact : _searchExact;

        Approximations approximations = ApproximationsFor(NeighbourMetric.For(metric), exactly: stage == FitStage.Report);
        (int neighbours, int termsPerScale) =
            isFinal ? FullSize
            : stage == FitStage.Search ? SearchSize
            : ScanSize;
        (int, int) key = (neighbours, VecchiaLikelihood.TermCount(rows.Count, termsPerScale));
        if (!approximations.BySize.TryGetValue(key, out VecchiaLikelihood? likelihood))
        {
            approximations.BySize[key] = likelihood = new VecchiaLikelihood(
                _ordered!,
                approximations.Search,
                neighbours,
                termsPerScale,
                cancellation
            );
        }

        return likelihood;
    }

    private static int FinalProbesFor(LikelihoodRows rows) => rows.Count <= AllExactUpTo ? rows.Count : FinalProbes;

    private Approximations ApproximationsFor(Metric metric, bool exactly)
    {
        _plain ??= new Approximations(new NeighbourMetric(rows.Sites, Metric.Identity, cancellation));
        _ordered ??= new OrderedSamples(rows, _plain.Search.Earlier.SpatialOrder(), cancellation);
        if (metric == Metric.Identity)
            return _plain;
        if (!exactly && _latest is not null && NeighbourMetric.IsNear(_latest.Search.Metric, metric))
            return _latest;
        _latest = null;
        return _latest = new Approximations(new NeighbourMetric(rows.Sites, metric, cancellation));
    }

    private sealed record Approximations(NeighbourMetric Search)
    {
        public Dictionary<(int Neighbours, int Terms), VecchiaLikelihood> BySize { get; } = [];
    }
}
