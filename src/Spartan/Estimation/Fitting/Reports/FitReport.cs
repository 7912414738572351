namespace Spartan.Estimation;

/// <summary>The last stage of a fit: scores the model on all the data, and says how well they determine each parameter.</summary>
internal static class FitReport
{
    // With this standard error in its logarithm, a parameter's 95% interval spans a factor of over 100 on either side.
    private const double Undetermined = 2.5;

    // A nugget below this share of the variance is tried at 0, and is left there if that loses no more than this.
    private const double SmallNugget = 1e-3,
        NegligibleLoss = 1e-3;

    // On its lower bound, a nugget that changes the criterion by more than this is what keeps a smooth model's matrix regular.
    private const double StabilisingChange = 0.5;

    /// <summary>The result for a candidate, or null if it is singular on all the data.</summary>
    /// <param name="candidate">The candidate.</param>
    /// <param name="climber">Has the criteria and the prior that it was found with.</param>
    /// <param name="needsNugget">Whether kriging could be singular with a nugget of 0, though the fit is not.</param>
    public static FitResult? Of(Candidate candidate, Climber climber, bool needsNugget)
    {
        ParameterSpace space = candidate.Space;
        Objective objective = climber.ObjectiveAt(space, candidate.IsFinished ? FitStage.Report : FitStage.Finish, candidate.Trial.Point);
        Prior? prior = objective.Prior;
        Trial trial = objective.At(candidate.Trial.Point);
        if (trial.Score is null)
            return null;
        if (prior is null && !needsNugget)
            trial = WithoutNeedlessNugget(objective, trial);
        space.ForgetShapes();

        Score score = trial.Score!;
        var uncertainty = new Uncertainty(space, candidate.Trial, trial.Point, prior);
        List<string> warnings =
        [
            .. Enumerable
                .Range(0, space.Axes.Count)
                .Select(axis => WarningOf(space, trial.Point, axis, uncertainty))
                .OfType<string>()
                .Distinct(),
        ];
        if (!candidate.Trial.Converged)
            warnings.Add("The fit did not converge. Hold a parameter fixed, or try another family.");
        FitResult result = objective.Criterion.Describe(space.ModelAt(trial.Point, score.Scale), score, space.ParameterCount);
        return result with
        {
            Converged = candidate.Trial.Converged,
            Warnings = warnings,
            StandardErrors =
                result.LogLikelihood is null || candidate.Trial.Share < 1
                    ? result.StandardErrors
                    : uncertainty.StandardErrors(score.Scale).AsReadOnly(),
            LogEvidence = prior is null ? null : uncertainty.LogEvidence(score.Value),
        };
    }

    /// <summary>A climb in the logarithm only approaches 0, and stops when there is too little left to gain.</summary>
    private static Trial WithoutNeedlessNugget(Objective objective, Trial trial)
    {
        if (objective.Space is not { NuggetAxis: { } axis, IsPureNugget: false } || trial.Point[axis] > Math.Log(SmallNugget))
            return trial;
        double[] point = [.. trial.Point];
        point[axis] = Math.Log(0);
        Trial without = objective.At(point);
        bool isOnBound = trial.Point[axis] <= objective.Space.Axes[axis].Minimum;
        double change = without.Value - trial.Value;
        return change >= -NegligibleLoss && !(isOnBound && change > StabilisingChange) ? without : trial;
    }

    private static string? WarningOf(ParameterSpace space, double[] point, int number, Uncertainty uncertainty)
    {
        SearchAxis axis = space.Axes[number];
        string name = space.NameOf(axis.Part, axis.Name);
        bool isLow = point[number] <= axis.Minimum;
        bool isUndetermined = uncertainty.IsOnBound(number) || uncertainty.OfAxis(number) > Undetermined;
        if (number == space.NuggetAxis)
        {
            // A small nugget is known well enough, though its logarithm is not.
            return !double.IsFinite(point[number]) ? "nugget sits on its bound of 0."
                : isLow ? "nugget sits on its lower bound: the data show no noise."
                : isUndetermined && point[number] > 0 ? "nugget swamps the rest of the model: the data show no spatial structure."
                : null;
        }

        return uncertainty.IsOnBound(number) ? $"{name} sits on its {(isLow ? "lower" : "upper")} bound, so the data do not determine it."
            : isUndetermined ? $"{name} fits about as well over a wide range, so the data do not determine it."
            : null;
    }
}
