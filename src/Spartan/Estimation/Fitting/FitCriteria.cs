namespace Spartan.Estimation;

/// <summary>The criterion of each stage of a fit, by the size of the data. The sizes are empirical trades of time for accuracy.</summary>
/// <param name="Scan">Need only tell one valley from another.</param>
/// <param name="Search">Has its minimum near the final one's.</param>
/// <param name="Final">The one that is reported.</param>
internal sealed record FitCriteria(FitCriterion Scan, FitCriterion Search, FitCriterion Final)
{
    // The exact likelihood costs n³. It serves every stage up to the first size, and the last stage up to the second.
    private const int AllExactUpTo = 300,
        FinalExactUpTo = 2000;

    // Vecchia's approximation costs the number of its terms times the cube of each one's neighbours.
    private const int ScanNeighbours = 20,
        ScanTerms = 1500,
        Neighbours = 30,
        SearchTerms = 10_000;

    // Parameters found from one term in s were seen to fall short by a few times s in AIC. This allows for ten times.
    private const int ShortfallPerStride = 10;

    public static FitCriteria Only(FitCriterion criterion) => new(criterion, criterion, criterion);

    public static FitCriteria Likelihood(FitData data, CancellationToken cancellation)
    {
        int count = data.Samples.Count;
        if (count <= AllExactUpTo)
            return Only(new ExactLikelihood(data));

        var ordered = new OrderedSamples(data, cancellation);
        FitCriterion scan = new VecchiaLikelihood(ordered, ScanNeighbours, Stride(count, ScanTerms), cancellation),
            search = new VecchiaLikelihood(ordered, Neighbours, Stride(count, SearchTerms), cancellation);
        FitCriterion final =
            count <= FinalExactUpTo ? new ExactLikelihood(data)
            : Stride(count, SearchTerms) == 1 ? search
            : new VecchiaLikelihood(ordered, Neighbours, stride: 1, cancellation);
        return new FitCriteria(scan, search, final);
    }

    /// <summary>The most that <see cref="Likelihood"/> and its criteria take.</summary>
    public static double LikelihoodBytes(FitData data)
    {
        int count = data.Samples.Count;
        if (count <= AllExactUpTo)
            return ExactLikelihood.Bytes(data);
        return OrderedSamples.Bytes(data)
            + VecchiaLikelihood.Bytes(data, ScanNeighbours, Stride(count, ScanTerms))
            + VecchiaLikelihood.Bytes(data, Neighbours, Stride(count, SearchTerms))
            + (count <= FinalExactUpTo ? ExactLikelihood.Bytes(data) : VecchiaLikelihood.Bytes(data, Neighbours, stride: 1));
    }

    /// <summary>How much a candidate's score may yet gain when it is finished. This is experience, not a bound.</summary>
    public static double SearchShortfall(FitData data) => ShortfallPerStride * (data.Samples.Count / SearchTerms);

    /// <summary>Taking one term in this many leaves from the number wanted to twice as many.</summary>
    private static int Stride(int count, int wantedTerms) => Math.Max(1, count / wantedTerms);
}
