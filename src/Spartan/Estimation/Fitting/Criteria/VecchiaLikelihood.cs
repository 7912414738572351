using System.Numerics;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// The approximation of Vecchia (1988): the likelihood is a product of one term for each row, conditioned on its nearest
/// predecessors only. The rows must be in random order (Guinness 2018). Early ones are then far apart and late ones close, so each
/// doubling of their number is one scale. A cheaper likelihood takes only so many terms from each, and still sees every scale; an even
/// share of the terms would see little but the finest.
/// </summary>
internal sealed class VecchiaLikelihood : RestrictedLikelihood
{
    // Terms are summed in pieces whose size depends on their number alone, so the sum is the same on any number of cores.
    private const int MinPiece = 128,
        MaxPieces = 64;

    private readonly OrderedSamples _samples;
    private readonly int _neighbours;

    // For each term, its row's slot and the number of its neighbours; and then those neighbours' slots.
    private readonly (int Slot, int Count)[] _terms;
    private readonly int[] _earlier;

    /// <summary>Finds the neighbours of the first rows of each scale.</summary>
    public VecchiaLikelihood(
        OrderedSamples samples,
        NeighbourMetric search,
        int neighbours,
        int termsPerScale,
        CancellationToken cancellation
    )
        : base(samples.Rows)
    {
        (_samples, _neighbours, Metric) = (samples, neighbours, search.Metric);
        _terms = new (int, int)[TermCount(Rows.Count, termsPerScale)];
        _earlier = new int[_terms.Length * neighbours];
        for (int slot = 0, taken = 0; slot < Rows.Count; slot++)
        {
            if (IsTaken(samples.Numbers[slot], termsPerScale))
                _terms[taken++].Slot = slot;
        }

        Cores.ForRanges(
            _terms.Length,
            MinPiece,
            (start, count) =>
            {
                var found = new Neighbours(neighbours);
                for (int term = start; term < start + count; term++)
                {
                    ReadOnlySpan<int> earlier = search.Earlier.Of(samples.Numbers[_terms[term].Slot], found);
                    _terms[term].Count = earlier.Length;
                    for (int i = 0; i < earlier.Length; i++)
                        _earlier[term * neighbours + i] = samples.Slots[earlier[i]];
                }
            },
            cancellation
        );
    }

    /// <summary>The metric in which the neighbours are nearest.</summary>
    public Metric Metric { get; }

    public override double Share => (double)_terms.Length / Rows.Count;

    protected override LikelihoodKind Kind => LikelihoodKind.Vecchia;

    public static int TermCount(int rows, int termsPerScale) =>
        1
        + Enumerable
            .Range(0, BitOperations.Log2((uint)rows) + 1)
            .Sum(power => Math.Min(termsPerScale, Math.Min(1 << power, rows - (1 << power))));

    /// <summary>The terms and their neighbours.</summary>
    public static double Bytes(LikelihoodRows rows, int neighbours, int termsPerScale) =>
        (double)TermCount(rows.Count, termsPerScale) * sizeof(int) * (2 + neighbours);

    /// <summary>Each piece's sums, and each core's workspace.</summary>
    public static double EvaluationBytes(LikelihoodRows rows, int neighbours, int nudges) =>
        (MaxPieces + 1) * LikelihoodSums.Bytes(rows.Columns, nudges) + Cores.Count * VecchiaBatch.Bytes(rows, neighbours, nudges);

    public override bool Suits(Metric metric) => NeighbourMetric.IsNear(Metric, NeighbourMetric.For(metric));

    protected override LikelihoodSums? SumOverLocations(TrialCovariance covariance, Nudge[] nudges, CancellationToken cancellation)
    {
        int piece = LaneMath.RoundUp(Math.Max(MinPiece, (_terms.Length + MaxPieces - 1) / MaxPieces), VecchiaBatch.Width);
        var parts = new LikelihoodSums?[(_terms.Length + piece - 1) / piece];
        Cores.ForRanges(
            _terms.Length,
            piece,
            (start, count) => parts[start / piece] = SumOfTerms(covariance, nudges, start, count, cancellation),
            cancellation
        );
        if (parts.Contains(null))
            return null;
        var sums = new LikelihoodSums(Rows.Columns, nudges.Length);
        Array.ForEach(parts, part => sums.Add(part!));
        return sums;
    }

    /// <summary>A scale is the rows from one power of 2 to the next. Their order is random, so its first are as good as any.</summary>
    private static bool IsTaken(int number, int termsPerScale) => number - (1 << BitOperations.Log2((uint)number)) < termsPerScale;

    private LikelihoodSums? SumOfTerms(TrialCovariance covariance, Nudge[] nudges, int start, int count, CancellationToken cancellation)
    {
        var sums = new LikelihoodSums(Rows.Columns, nudges.Length);
        using var batch = new VecchiaBatch(_samples, _neighbours, covariance, nudges);
        for (int first = start; first < start + count; first += VecchiaBatch.Width)
        {
            cancellation.ThrowIfCancellationRequested();
            int lanes = Math.Min(VecchiaBatch.Width, start + count - first);
            // Spare lanes repeat the last term, and are not added.
            for (int lane = 0; lane < VecchiaBatch.Width; lane++)
            {
                int term = first + Math.Min(lane, lanes - 1);
                batch.Set(lane, _terms[term].Slot, _earlier.AsSpan(term * _neighbours, _terms[term].Count));
            }

            if (!batch.TryAddTo(sums, lanes))
                return null;
        }

        return sums;
    }
}
