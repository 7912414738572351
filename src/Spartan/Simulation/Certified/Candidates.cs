using System.Numerics;

namespace Spartan.Simulation;

/// <summary>The constructions that may meet a tolerance, cheapest first. Only building one shows whether it does.</summary>
internal sealed class Candidates(GridProblem problem, double tolerance, double maxBytes)
{
    // A minute of one core, or for the largest grids half a microsecond a cell.
    private readonly double _maxNanoseconds = 6e10 + 500.0 * problem.Grid.Count;

    // Truncation must also be small beside the differences between neighbours.
    private double TailLevel => Math.Min(tolerance / 2, problem.MinSemivariance / 100);

    /// <summary>The least memory that any candidate was found to need.</summary>
    public double MinBytes { get; private set; } = double.PositiveInfinity;

    public IEnumerable<Construction> InOrder()
    {
        // Nothing else can be much cheaper than a torus close to the grid's size, so the rest are not even costed.
        double reach = problem.Reach(TailLevel);
        Construction tight = Embedding(reach, wholeRange: false);
        List<Construction> offered = [];
        bool diesOut = problem.Axes.All(axis => problem.Cells(axis, reach) < problem.Grid.Size[axis]);
        bool isTight = tight.TorusCells <= Math.Pow(1.75, problem.Axes.Length) * problem.Grid.Count;
        if (diesOut && isTight && problem.Grid.Count > 256 && IsAffordable(tight))
        {
            offered.Add(tight);
            yield return tight;
        }

        Construction[] others = [new(problem), .. Embeddings(reach), .. WholeSpectrum(), .. Splits()];
        foreach (
            Construction candidate in others.Where(IsAffordable).OrderBy(candidate => candidate.Cost.Nanoseconds).Concat(LastResorts())
        )
        {
            if (offered.Any(candidate.IsSameAs))
                continue;
            offered.Add(candidate);
            yield return candidate;
        }
    }

    private bool IsAffordable(Construction candidate)
    {
        MinBytes = Math.Min(MinBytes, candidate.Cost.PeakBytes);
        return candidate.Cost.PeakBytes <= maxBytes && candidate.Cost.Nanoseconds <= _maxNanoseconds;
    }

    /// <summary>
    /// A torus on which lags within the grid wrap only where they are beyond the reach, and that holds all of it if asked.
    /// </summary>
    private Construction Embedding(double reach, bool wholeRange, WaveBand? band = null) => new(problem, band, axis =>
        {
            double cells = problem.Grid.Size[axis],
                padding = problem.Cells(axis, reach);
            double unwrapped = 2 * cells - (problem.Model.Metric.IsSheared ? 1 : 2);
            return wholeRange ? padding + Math.Max(cells, padding) : Math.Min(cells + padding, unwrapped);
        });

    private Construction Lattice(double padding, double bandwidth, WaveBand? band = null) =>
        new(problem, band, axis => problem.Grid.Size[axis] + problem.Cells(axis, padding), problem.Aliases(bandwidth));

    /// <summary>The largest quick tori, whatever their prospects, so that a refusal can say what error is within reach.</summary>
    private IEnumerable<Construction> LastResorts()
    {
        bool IsQuick(Construction candidate) => IsAffordable(candidate) && candidate.Cost.Nanoseconds <= _maxNanoseconds / 16;

        double[] paddings = [.. Enumerable.Range(0, 16).Select(step => problem.Diameter * double.Exp2(-step / 2.0))];
        if (paddings.Select(padding => Embedding(padding, wholeRange: false)).FirstOrDefault(IsQuick) is { } embedding)
            yield return embedding;
        double cutoff = problem.Model.Spectrum.Cutoff;
        if (double.IsFinite(cutoff) && paddings.Select(padding => Lattice(padding, cutoff)).FirstOrDefault(IsQuick) is { } lattice)
            yield return lattice;
    }

    private IEnumerable<Construction> Embeddings(double reach)
    {
        // A spectrum that is 0 over part of the grid's frequencies rings negative when its covariance is cut off.
        if (problem.Model.Spectrum.Cutoff > problem.Nyquist || problem.Ringing(problem.Diameter) < tolerance / 10)
            yield return Embedding(reach, wholeRange: false);
        foreach (double wholeReach in new[] { reach, problem.Reach(TailLevel / 100) }.Where(double.IsFinite))
            yield return Embedding(wholeReach, wholeRange: true);
    }

    private IEnumerable<Construction> WholeSpectrum()
    {
        double bandwidth = problem.Bandwidth(tolerance / 4);
        if (!double.IsFinite(bandwidth))
            yield break;
        yield return new Construction(problem, new WaveBand(bandwidth, Math.Min(tolerance / 30, 1e-5)));
        yield return new Construction(problem, new WaveBand(bandwidth, Math.Min(tolerance, 1e-6) / 1e4));
        double padding = problem.Reach(tolerance / 4);
        for (int doubling = 0; doubling < 3 && double.IsFinite(padding); doubling++)
            yield return Lattice(padding * (1 << doubling), bandwidth);
    }

    private IEnumerable<Construction> Splits()
    {
        // The fade's tails must be small beside the differences between neighbours too, whatever the tolerance.
        double accuracy = Math.Min(tolerance / 10, 1e-5);
        foreach (double aim in (double[])[accuracy, accuracy / 1000])
        {
            WaveBand[] bands =
            [
                .. Enumerable
                    .Range(-1, 10)
                    .Select(halvings => Fade(Math.ScaleB(problem.Diameter, -halvings), aim))
                    .Where(band => band.Cutoff < problem.Model.Spectrum.Cutoff && problem.Ringing(band.Range) < tolerance),
            ];
            // Where neighbours barely differ, a difference of covariances is mostly rounding, so the spectrum is sampled instead.
            IEnumerable<Construction> sampled = bands.Select(band =>
                Lattice(band.Range, Math.Max(2.9 * problem.Nyquist, band.Cutoff), band)
            );
            if (problem.MinSemivariance < 1e-6 && Cheapest(sampled) is { } lattice)
                yield return lattice;
            if (
                problem.MinSemivariance > 1e-12
                && Cheapest(bands.Select(band => Embedding(band.Range, wholeRange: true, band))) is { } embedding
            )
            {
                yield return embedding;
            }
        }
    }

    private Construction? Cheapest(IEnumerable<Construction> candidates) =>
        candidates.Where(IsAffordable).MinBy(candidate => candidate.Cost.Nanoseconds);

    /// <summary>A ring that has not died out within the range must lie wholly inside the band.</summary>
    private WaveBand Fade(double range, double accuracy)
    {
        Complex ring = problem.Model.Spectrum.Poles.FirstOrDefault(pole => pole.Imaginary * range < -Math.Log(accuracy));
        return WaveBand.Fading(ring.Real, range, accuracy);
    }
}
