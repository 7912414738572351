using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Fits every family in each of its forms, and puts the results in order.</summary>
/// <param name="search">The search, which has the data.</param>
/// <param name="options">Which forms are wanted.</param>
/// <param name="needsNugget">As for <see cref="FitReport.Of"/>.</param>
/// <param name="warnings">Takes the families that could not be fitted.</param>
internal sealed class Ranking(CandidateSearch search, FitOptions options, bool needsNugget, List<string> warnings)
{
    // Finishing is the dearest stage on large data, so it is only for the few candidates that could then win. They may gain this
    // much, and twice what any has gained before them.
    private const int MaxFinished = 4;
    private const double Allowance = 0.5;

    public FitResult[] Of(ModelTemplate[] templates, bool anisotropic)
    {
        Candidate[] candidates = Candidates(templates, anisotropic ? search.LikelyShapes(templates[0]) : null);
        return options.Method == FitMethod.LeastSquares
            ?
            [
                .. Regular([.. candidates.Select(candidate => Report(search.Finish(search.Hop(candidate))))])
                    .OrderBy(fit => fit.WeightedSquares),
            ]
            : ByProbability(candidates);
    }

    private static FitResult[] Regular(FitResult?[] results) =>
        results.OfType<FitResult>().ToArray() is { Length: > 0 } regular ? regular : throw Climber.Singular();

    private FitResult? Report(Candidate candidate) => FitReport.Of(candidate, search.Climber, needsNugget);

    private Candidate[] Candidates(ModelTemplate[] templates, Anisotropy[]? shapes)
    {
        (ModelTemplate Template, bool FitsCutoff)[] forms =
        [
            .. templates.Where(template => options.FitCutoff && template.LeavesCutoffOpen).Select(template => (template, true)),
            .. templates.Select(template => (template, false)),
        ];
        Attempt[] attempts = search.Climber.Map(forms, form => Try(form.Template, form.FitsCutoff, shapes));
        warnings.AddRange(
            attempts
                .Where(attempt => attempt.Failure is not null)
                .Select(attempt => $"The {attempt.Family} family could not be fitted. {attempt.Failure!.Message}")
                .Except(warnings)
                .ToList()
        );
        return attempts.SelectMany(attempt => attempt.Found).ToArray() is { Length: > 0 } found ? found : throw attempts[0].Failure!;
    }

    private Attempt Try(ModelTemplate template, bool fitsCutoff, Anisotropy[]? shapes)
    {
        try
        {
            Candidate isotropic = search.Isotropic([template], fitsCutoff);
            if (shapes is null || isotropic.Space.IsPureNugget)
                return new Attempt(template.Family.Name, [isotropic]);
            Candidate anisotropic = search.Anisotropic(isotropic, shapes);
            return new Attempt(template.Family.Name, options.FitAnisotropy == true ? [anisotropic] : [isotropic, anisotropic]);
        }
        catch (NotComputableException failure)
        {
            return new Attempt(template.Family.Name, [], failure);
        }
    }

    /// <summary>Scores every candidate on all the data as it stands, and then finishes the leaders, best first.</summary>
    private FitResult[] ByProbability(Candidate[] candidates)
    {
        FitResult?[] results = search.Climber.Map(candidates, Report);
        Func<FitResult, double> logPosterior = ModelChoice.LogPosteriorAmong(Regular(results));
        double Standing(int i) => results[i] is { } result ? logPosterior(result) : double.NegativeInfinity;

        double best = double.NegativeInfinity,
            largestGain = 0;
        foreach (
            (int place, int i) in Enumerable.Range(0, candidates.Length).OrderByDescending(Standing).Take(MaxFinished).ToArray().Index()
        )
        {
            double before = Standing(i);
            if (before + Allowance + 2 * largestGain < best)
                break;
            results[i] = Report(search.Finish(place == 0 ? search.Hop(candidates[i]) : candidates[i])) ?? results[i];
            (best, largestGain) = (Math.Max(best, Standing(i)), Math.Max(largestGain, Standing(i) - before));
        }

        return ModelChoice.Rank(Regular(results));
    }

    private sealed record Attempt(string Family, Candidate[] Found, NotComputableException? Failure = null);
}
