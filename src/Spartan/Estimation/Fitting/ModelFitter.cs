using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Fits covariance models to one set of measurements, unattended and in any units.</summary>
/// <remarks>
/// A fit has four stages. The first three each have a criterion, and on large data each is dearer and truer than the one before.
/// <list type="number">
/// <item>Scan: try a lattice of starting points, and descend loosely from the best few, to find the right valley.</item>
/// <item>Search: descend to the floor of that valley, until a fresh start gains nothing. That gives a candidate.</item>
/// <item>Finish: descend once more, by the criterion that is reported. A ranking does this only for candidates that could win,
/// and scores the others where they stand.</item>
/// <item>Report: see which parameters fit as well on a bound, and warn of them.</item>
/// </list>
/// An anisotropic model is scanned and searched a second time, starting from the isotropic candidate.
/// </remarks>
public sealed class ModelFitter
{
    // Each component adds two or more axes, and a simplex needs many more steps for each one.
    private const int MaxComponents = 4;

    // Finishing is the dearest stage on large data, so a ranking finishes no more candidates than this.
    private const int MaxFinished = 3;

    private readonly FitOptions _options;
    private readonly FitData _data;
    private readonly CancellationToken _cancellation;
    private readonly List<string> _warnings = [];

    // Built when first needed. Least squares needs variograms by direction for an anisotropic model.
    private FitCriteria? _criteria,
        _directionalCriteria;

    /// <summary>Prepares the measurements.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops this and every later fit.</param>
    public ModelFitter(Samples samples, FitOptions? options = null, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        (_options, _cancellation) = (options ?? new FitOptions(), cancellation);
        memory ??= MemoryBudget.OfMachine();
        if (ByLikelihood)
        {
            // A repeated location would make every matrix singular, and Vecchia's approximation needs a random order.
            samples = samples.MergeRepeats(_warnings, memory, cancellation).Merged;
            memory.Reserve((RandomOrder.BytesPerRow + samples.BytesPerRow) * samples.Count, "The fit");
            samples = samples.Take(RandomOrder.Of(samples.Count, cancellation), cancellation);
        }

        memory.Reserve(FitData.BytesPerRow * samples.Count, "The fit");
        _data = new FitData(samples, _options.Trend, cancellation);
        memory.Reserve(
            ByLikelihood ? FitCriteria.LikelihoodBytes(_data) : EmpiricalVariogram.Bytes(samples, _options.Variogram),
            "The fit"
        );
    }

    /// <summary>What was done to the data, and which families of a ranking could not be fitted.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The measurements less their least-squares trend, in no set order; a model is drawn over their variogram.</summary>
    public Samples Residuals => _data.Samples;

    private bool ByLikelihood => _options.Method != FitMethod.LeastSquares;

    /// <summary>Fits one family, or a sum of several.</summary>
    /// <param name="components">The families, with what to hold fixed.</param>
    public FitResult Fit(params IReadOnlyList<ModelTemplate> components)
    {
        Require.Between(components.Count, 1, MaxComponents, nameof(components));
        Candidate candidate = ScanAndSearch(components, isotropic: null);
        if (_options.FitAnisotropy == true)
            candidate = ScanAndSearch(components, isotropic: candidate);
        return Finish(candidate);
    }

    /// <summary>Fits each family, and ranks them by AIC or by their weighted squares, best first.</summary>
    /// <param name="families">The families.</param>
    public IReadOnlyList<FitResult> Rank(IEnumerable<ModelFamily> families)
    {
        List<(Candidate Candidate, FitResult Result)> ranking = [];
        NotComputableException? failure = null;
        foreach (ModelFamily family in families)
        {
            try
            {
                foreach (Candidate candidate in CandidatesOf(family))
                    ranking.Add((candidate, ScoreAsItStands(candidate)));
            }
            catch (NotComputableException error)
            {
                failure = error;
                _warnings.Add($"The {family.Name} family could not be fitted. {error.Message}");
            }
        }

        if (ranking.Count == 0)
            throw (Exception?)failure ?? Require.Invalid(nameof(families), "must hold a family");
        return FinishContenders([.. ranking.OrderBy(entry => Score(entry.Result))]);
    }

    private static double Score(FitResult fit) => fit.Aic ?? fit.WeightedSquares!.Value;

    /// <summary>A family's entries in a ranking. Only AIC can weigh an isotropic model against an anisotropic one.</summary>
    private Candidate[] CandidatesOf(ModelFamily family)
    {
        ModelTemplate[] template = [new(family)];
        Candidate isotropic = ScanAndSearch(template, isotropic: null);
        return _options.FitAnisotropy switch
        {
            true => [ScanAndSearch(template, isotropic)],
            null when ByLikelihood && _data.Samples.Sites.Dimension > 1 => [isotropic, ScanAndSearch(template, isotropic)],
            _ => [isotropic],
        };
    }

    private FitResult[] FinishContenders((Candidate Candidate, FitResult Result)[] ranking)
    {
        double worstContender = Score(ranking[0].Result) + FitCriteria.SearchShortfall(_data);
        bool Contends(FitResult result, int place) => place < MaxFinished && Score(result) <= worstContender;
        return [.. ranking.Select((entry, place) => Contends(entry.Result, place) ? Finish(entry.Candidate) : entry.Result).OrderBy(Score)];
    }

    /// <summary>The first two stages. Given the isotropic candidate, they start from it and fit the anisotropy too.</summary>
    private Candidate ScanAndSearch(IReadOnlyList<ModelTemplate> components, Candidate? isotropic)
    {
        var space = new ParameterSpace(components, _options.Nugget, fitsAnisotropy: isotropic is not null, _data);
        FitCriteria criteria = CriteriaFor(space);
        IEnumerable<double[]> starts = StartingPoints.Of(space.Axes, prefix: isotropic?.Trial.Point ?? []);
        Trial valley = SimplexSearch.Scan(new Objective(space, criteria.Scan, _cancellation), starts);
        Trial minimum = SimplexSearch.Search(new Objective(space, criteria.Search, _cancellation), valley.Point);
        return new Candidate(minimum, new Objective(space, criteria.Final, _cancellation), IsFinal: criteria.Final == criteria.Search);
    }

    private static FitResult Finish(Candidate candidate) =>
        FitReport.Of(candidate.Final, candidate.IsFinal ? candidate.Trial : SimplexSearch.Finish(candidate.Final, candidate.Trial.Point));

    private static FitResult ScoreAsItStands(Candidate candidate)
    {
        (Trial trial, Objective final, bool isFinal) = candidate;
        return FitReport.Of(final, isFinal ? trial : final.At(trial.Point) with { Converged = trial.Converged });
    }

    private FitCriteria CriteriaFor(ParameterSpace space)
    {
        FitCriteria LeastSquares(bool directional) =>
            FitCriteria.Only(new VariogramMisfit(_data, _options.Variogram, directional, _warnings, _cancellation));

        if (ByLikelihood)
            return _criteria ??= FitCriteria.Likelihood(_data, _cancellation);
        return space.IsAnisotropic
            ? _directionalCriteria ??= LeastSquares(directional: true)
            : _criteria ??= LeastSquares(directional: false);
    }

    /// <summary>The outcome of a search.</summary>
    /// <param name="Trial">The minimum that it found.</param>
    /// <param name="Final">The objective that is reported.</param>
    /// <param name="IsFinal">Whether the search used that objective already, which leaves nothing to finish.</param>
    private sealed record Candidate(Trial Trial, Objective Final, bool IsFinal);
}
