using System.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The constructions that may meet a tolerance, cheapest first. Only building one shows whether it does, so no number here can make
/// a reported error untrue. Those with no reason beside them are empirical. All of them decide which field a seed gives.
/// </summary>
internal sealed class CandidateConstructions(GridProblem problem, double tolerance, double maxBytes, CancellationToken cancellation)
{
    // The work allowed: a minute of one core, and for the largest grids half a microsecond a cell besides.
    private const double BaseNanoseconds = 6e10,
        NanosecondsPerCell = 500;

    // An embedding is tight if its torus is at most this many times the grid along each axis, on average. Up to 256 cells, the
    // whole matrix may be cheaper still.
    private const double TightPadding = 1.75;
    private const int SmallGridCells = 256;

    // A snug embedding lets this share of the tolerance wrap round. It has less to spare for negative eigenvalues than the usual one,
    // and a failure wastes its work, so it is tried only if it has at most the second share of the usual one's cells.
    private const double SnugTail = 0.9,
        SnugCells = 0.9;

    // An embedding that fails at the usual reach is tried again where the correlation is this many times smaller.
    private const double DeeperTail = 100;

    // A quadrature aims at least this close whatever the tolerance, as its error must be small beside the differences between
    // neighbours too. A split that fails is tried again this many times closer.
    private const double LoosestQuadrature = 1e-5,
        CloserSplit = 1000;

    // Where neighbours barely differ, a difference of covariances is mostly rounding. Below the first of these semivariances the
    // rest of a split may be sampled instead of embedded, and below the second it must be.
    private const double SampleRestBelow = 1e-6,
        EmbedRestAbove = 1e-12;

    // The rest of a split is sampled up to this many times the Nyquist wavenumber: one alias on either side reaches to 3.
    private const double RestBandwidth = 2.9;

    // The ranges tried for the rest of a split: twice the grid's diameter, and this many halvings of that.
    private const int RestRangeHalvings = 9;

    // A last resort is the largest of this many paddings, half an octave apart, that takes at most this share of the work allowed.
    private const int LastResortPaddings = 16;
    private const double LastResortShare = 1.0 / 16;

    // A padding that was only estimated is tried at each of these multiples.
    private static readonly int[] PaddingMultiples = [1, 2, 4];

    private readonly double _maxNanoseconds = BaseNanoseconds + NanosecondsPerCell * problem.Grid.Count;
    private double? _bandwidth;

    /// <summary>The least memory that any candidate was found to need.</summary>
    public double MinBytes { get; private set; } = double.PositiveInfinity;

    /// <summary>The correlation that usually may wrap round.</summary>
    private double TailLevel => TailLevelAt(0.5);

    /// <summary>The share of the variance that a sampled spectrum may lose beyond its bandwidth, and again by wrapping round.</summary>
    private double SpectrumLoss => tolerance / 4;

    private double Bandwidth => _bandwidth ??= problem.Bandwidth(SpectrumLoss);

    /// <summary>What a cutoff's ripples may be at the far corner of the grid, if an embedding is to be worth trying.</summary>
    private double MaxRinging => tolerance / 10;

    /// <summary>The accuracies that a quadrature of the whole spectrum aims at: a usual one, and one for very smooth models.</summary>
    private double[] WholeSpectrumAims => [Math.Min(tolerance / 30, LoosestQuadrature), Math.Min(tolerance, 1e-6) / 1e4];

    /// <summary>The accuracy that the quadrature and the fade of a split first aim at.</summary>
    private double SplitAim => Math.Min(tolerance / 10, LoosestQuadrature);

    public IEnumerable<Construction> InOrder() => WithRepeats().DistinctBy(candidate => candidate.Choices);

    private IEnumerable<Construction> WithRepeats()
    {
        // Nothing else can be much cheaper than a tight embedding, so the rest are not even costed unless it fails.
        double reach = problem.Reach(TailLevel);
        foreach (Construction tight in TightTori(reach).Select(torus => new EmbeddingConstruction(problem, torus)).Where(IsAffordable))
            yield return tight;

        IEnumerable<Construction?> others = problem.Model.HasSpectrum
            ? [.. Embeddings(reach), .. WholeSpectrum(), .. Splits()]
            : EmbeddingsWithoutSpectrum(reach);
        foreach (Construction candidate in CheapestFirst(others.Prepend(new ExactConstruction(problem))))
            yield return candidate;
        foreach (Construction candidate in LastResorts())
            yield return candidate;
    }

    /// <summary>The correlation that may wrap round: a share of the tolerance, and 1% of the differences between neighbours.</summary>
    private double TailLevelAt(double share) => Math.Min(share * tolerance, problem.MinSemivariance / 100);

    private IEnumerable<Torus> TightTori(double reach)
    {
        bool diesOut = problem.Axes.All(axis => problem.Cells(axis, reach) < problem.Grid.Size[axis]);
        double maxCells = Math.Pow(TightPadding, problem.Axes.Length) * problem.Grid.Count;
        if (!diesOut || problem.Grid.Count <= SmallGridCells || PaddedTorus(reach) is not { } usual || usual.Size.Count > maxCells)
            yield break;
        if (PaddedTorus(problem.Reach(TailLevelAt(SnugTail))) is { } snug && snug.Size.Count <= SnugCells * usual.Size.Count)
            yield return snug;
        yield return usual;
    }

    private IEnumerable<Construction?> Embeddings(double reach)
    {
        // A spectrum that is 0 over part of the grid's frequencies rings negative when its covariance is cut off.
        if (problem.Cutoff > problem.Nyquist || problem.Ringing(problem.Diameter) < MaxRinging)
            yield return Embedding(PaddedTorus(reach));
        foreach (double wholeReach in new[] { reach, problem.Reach(TailLevel / DeeperTail) }.Where(double.IsFinite))
            yield return Embedding(TorusHolding(wholeReach));
    }

    /// <summary>With no spectrum to split, the only cure for a long tail is a larger torus (Wood and Chan, 1994).</summary>
    private IEnumerable<Construction?> EmbeddingsWithoutSpectrum(double reach) =>
        Embeddings(reach).Concat(PaddingMultiples.Select(multiple => Embedding(TorusHolding(multiple * problem.Diameter))));

    private IEnumerable<Construction?> WholeSpectrum()
    {
        if (!double.IsFinite(Bandwidth))
            yield break;
        foreach (double aim in WholeSpectrumAims)
            yield return WholeQuadrature(aim);

        double padding = problem.Reach(SpectrumLoss);
        if (!double.IsFinite(padding))
            yield break;
        foreach (int multiple in PaddingMultiples)
            yield return Lattice(padding * multiple, Bandwidth);
    }

    /// <summary>A shorter rest needs a smaller torus but a wider band, so each kind of split is offered at its cheapest range.</summary>
    private IEnumerable<Construction?> Splits()
    {
        foreach (double aim in (double[])[SplitAim, SplitAim / CloserSplit])
        {
            SpectralBand[] bands =
            [
                .. Enumerable
                    .Range(0, RestRangeHalvings + 1)
                    .Select(halvings => FadingBand(Math.ScaleB(2 * problem.Diameter, -halvings), aim))
                    .Where(band => band.End < problem.Cutoff && problem.Ringing(band.Range) < tolerance),
            ];
            if (problem.MinSemivariance < SampleRestBelow)
                yield return CheapestFirst(bands.Select(SplitLattice)).FirstOrDefault();
            if (problem.MinSemivariance > EmbedRestAbove)
                yield return CheapestFirst(bands.Select(Split)).FirstOrDefault();
        }
    }

    /// <summary>
    /// The loosest quadrature, which often does far better than it aims to; and the largest quick tori, whatever their prospects, so that
    /// a refusal can say what error is within reach.
    /// </summary>
    private IEnumerable<Construction> LastResorts()
    {
        Construction? LargestQuick(Func<double, Construction?> withPadding) =>
            Enumerable
                .Range(0, LastResortPaddings)
                .Select(step => withPadding(problem.Diameter * double.Exp2(-step / 2.0)))
                .OfType<Construction>()
                .FirstOrDefault(candidate => IsAffordable(candidate) && candidate.Cost.Nanoseconds <= LastResortShare * _maxNanoseconds);

        if (problem.Model.HasSpectrum && WholeQuadrature(LoosestQuadrature) is { } quadrature && IsAffordable(quadrature))
            yield return quadrature;
        if (LargestQuick(padding => Embedding(PaddedTorus(padding))) is { } embedding)
            yield return embedding;
        if (double.IsFinite(problem.Cutoff) && LargestQuick(padding => Lattice(padding, problem.Cutoff)) is { } lattice)
            yield return lattice;
    }

    /// <summary>Drops the candidates that cost too much, and the nulls that stand for those whose torus is too large to index.</summary>
    private IEnumerable<Construction> CheapestFirst(IEnumerable<Construction?> candidates) =>
        candidates.OfType<Construction>().Where(IsAffordable).OrderBy(candidate => candidate.Cost.Nanoseconds);

    private bool IsAffordable(Construction candidate)
    {
        MinBytes = Math.Min(MinBytes, candidate.Cost.PeakBytes);
        return candidate.Cost.PeakBytes <= maxBytes && candidate.Cost.Nanoseconds <= _maxNanoseconds;
    }

    private EmbeddingConstruction? Embedding(Torus? torus) => torus is null ? null : new(problem, torus);

    private QuadratureConstruction? WholeQuadrature(double aim) =>
        double.IsFinite(Bandwidth) ? new(problem, new SpectralBand(Bandwidth, aim), cancellation) : null;

    private LatticeConstruction? Lattice(double padding, double bandwidth) =>
        SamplingTorus(padding) is { } torus ? new(problem, torus, problem.Aliases(bandwidth)) : null;

    private SplitConstruction? Split(SpectralBand band) =>
        TorusHolding(band.Range) is { } torus ? new(problem, band, torus, cancellation) : null;

    private SplitLatticeConstruction? SplitLattice(SpectralBand band) =>
        SamplingTorus(band.Range) is { } torus
            ? new(problem, band, torus, problem.Aliases(Math.Max(RestBandwidth * problem.Nyquist, band.End)), cancellation)
            : null;

    /// <summary>A ring that has not died out within the range must lie wholly inside the band.</summary>
    private SpectralBand FadingBand(double range, double accuracy)
    {
        Complex ring = problem.Model.Spectrum.Poles.FirstOrDefault(pole => pole.Imaginary * range < -Math.Log(accuracy));
        return SpectralBand.Fading(ring.Real, range, accuracy);
    }

    /// <summary>A torus on which lags within the grid wrap only beyond the reach. It is never larger than one on which none wrap.</summary>
    private Torus? PaddedTorus(double reach) =>
        EmbeddingTorus(axis =>
        {
            // The longest lag forwards and backwards can share a cell, unless a shear makes their covariances differ.
            double cells = problem.Grid.Size[axis],
                unwrapped = 2 * cells - (problem.IsSheared ? 1 : 2);
            return Math.Min(cells + problem.Cells(axis, reach), unwrapped);
        });

    /// <summary>A torus that also holds the whole reach both ways, so that the covariance is not cut off where it still counts.</summary>
    private Torus? TorusHolding(double reach) =>
        EmbeddingTorus(axis => problem.Cells(axis, reach) + Math.Max(problem.Grid.Size[axis], problem.Cells(axis, reach)));

    /// <summary>An embedding needs no room along an axis with one cell.</summary>
    private Torus? EmbeddingTorus(Func<int, double> minSize) =>
        Torus.AtLeast(axis => problem.Axes.Contains(axis) ? minSize(axis) : 1, problem.IsSheared);

    /// <summary>A sampled spectrum must be resolved along every axis of the model, even one with one cell.</summary>
    private Torus? SamplingTorus(double padding) =>
        Torus.AtLeast(
            axis => axis < problem.Grid.Dimension ? problem.Grid.Size[axis] + problem.Cells(axis, padding) : 1,
            problem.IsSheared
        );
}
