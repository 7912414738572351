using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>
/// Ranks candidates by their probability given the data, and says why the first is first.
/// </summary>
/// <remarks>
/// A candidate's evidence is its likelihood averaged over its prior, and not the maximum, so a parameter that only fits the noise
/// costs more than it gains. Before the data are seen, the plain model (an isotropic exponential) has half the probability,
/// pure noise a quarter, and something richer a quarter. The richer candidates share theirs, so trying more of them does not make it
/// likelier that one wins by luck.
/// </remarks>
internal static class ModelChoice
{
    // Below this ratio of evidence, the data do not tell two models apart (Kass and Raftery 1995).
    private const double Separating = 3;

    // A reason names this many rivals.
    private const int MaxNamed = 3;

    /// <summary>Gives the logarithm of a candidate's probability among these, but for a constant.</summary>
    public static Func<FitResult, double> LogPosteriorAmong(IReadOnlyList<FitResult> fits) =>
        fit => fit.LogEvidence!.Value + LogPrior(fit, fits);

    public static FitResult[] Rank(IReadOnlyList<FitResult> fits)
    {
        Func<FitResult, double> logPosterior = LogPosteriorAmong(fits);
        double best = fits.Max(logPosterior),
            total = fits.Sum(fit => Math.Exp(logPosterior(fit) - best));
        FitResult[] ranking =
        [
            .. fits.OrderByDescending(logPosterior).Select(fit => fit with { Probability = Math.Exp(logPosterior(fit) - best) / total }),
        ];

        FitResult winner = ranking[0];
        FitResult[] rivals = [.. ranking[1..].Where(fit => Lead(winner, fit) < Math.Log(Separating))];
        string doubt = rivals.Length == 0 ? "" : $" The data cannot separate it from {ListOf(rivals)}.";
        ranking[0] = winner with { Reason = WhyFirst(ranking) + doubt, IsDecisive = rivals.Length == 0 };
        return ranking;
    }

    private static double LogPrior(FitResult fit, IReadOnlyList<FitResult> all) =>
        Math.Log(
            fit.Model is NuggetModel ? 0.25
            : IsPlain(fit.Model) ? 0.5
            : 0.25 / all.Count(other => !IsPlain(other.Model))
        );

    private static bool IsPlain(CovarianceModel model) => model is NuggetModel or ExponentialModel { Anisotropy: null };

    private static double Lead(FitResult one, FitResult other) => one.LogEvidence!.Value - other.LogEvidence!.Value;

    /// <summary>
    /// A richer winner is set against the best plain candidate, and a plain one against the other and the best richer one.
    /// </summary>
    private static string WhyFirst(FitResult[] ranking)
    {
        FitResult winner = ranking[0];
        string Against(FitResult other)
        {
            double lead = Lead(winner, other),
                odds = LogPrior(winner, ranking) - LogPrior(other, ranking);
            string needed = odds == 0 || lead > 0 == odds > 0 ? "" : $", where {Times(Math.Abs(odds))} is needed";
            return lead >= 0
                ? $" The data favour it over {NameOf(other)} by {Times(lead)}{needed}."
                : $" The data favour {NameOf(other)} by only {Times(-lead)}{needed}.";
        }

        IEnumerable<FitResult> others = ranking[1..]
            .OrderByDescending(fit => IsPlain(fit.Model))
            .DistinctBy(fit => IsPlain(fit.Model))
            .Take(IsPlain(winner.Model) ? 2 : 1);
        return Invariant($"Of {ranking.Length} candidates, {NameOf(winner)} is the most probable, at {100 * winner.Probability:F0}%.")
            + string.Concat(others.Select(Against));
    }

    private static string Times(double logRatio) =>
        logRatio < Math.Log(10) ? Invariant($"{Math.Exp(logRatio):F1} to 1")
        : logRatio < Math.Log(1e4) ? Invariant($"{Math.Exp(logRatio):F0} to 1")
        : Invariant($"1e{logRatio / Math.Log(10):F0} to 1");

    private static string ListOf(FitResult[] fits)
    {
        string[] names =
        [
            .. fits.Take(MaxNamed).Select(NameOf),
            .. fits.Length > MaxNamed ? [Invariant($"{fits.Length - MaxNamed} more")] : Array.Empty<string>(),
        ];
        return names.Length == 1 ? names[0] : $"{string.Join(", ", names[..^1])} or {names[^1]}";
    }

    private static string NameOf(FitResult fit) =>
        fit.Model.Parts is [var part] ? $"the {(part.Anisotropy is null ? "" : "anisotropic ")}{part.FamilyName} model" : "pure noise";
}
