namespace Spartan.Estimation;

/// <summary>
/// The last stage of a fit: moves each parameter in turn to its nearer bound, and warns if the fit is as good there. On a flat
/// stretch the simplex stops short of the bound that it is heading for, so its position alone would not tell.
/// </summary>
internal static class FitReport
{
    // Empirical multiples of the criterion's tolerance. On small data they are changes of 0.01 and 1 in −2·ln L.
    private const int AsGoodTolerances = 10,
        NeedlessNuggetTolerances = 1000;

    // A nugget within a factor of e of its lower bound counts as on it.
    private const double NearNuggetBound = 1;

    public static FitResult Of(Objective objective, Trial trial)
    {
        if (!double.IsFinite(trial.Loss))
            throw new NotComputableException("The best model is singular on these data. Leave the nugget free, or hold it higher.");

        ParameterSpace space = objective.Space;
        List<string> warnings = [];
        for (int i = 0; i < space.Axes.Count; i++)
        {
            SearchAxis axis = space.Axes[i];
            bool lower = trial.Point[i] - axis.Minimum < axis.Maximum - trial.Point[i];
            bool asGood = FitsAsWell(objective, trial, i, lower ? axis.Minimum : axis.Maximum);
            if (i == space.NuggetAxis && lower && (asGood || trial.Point[i] < axis.Minimum + NearNuggetBound))
            {
                Trial? without = WithoutNugget(objective, trial, i);
                warnings.Add(
                    without is null ? "nugget sits on its lower bound: the data show no noise." : "nugget sits on its bound of 0."
                );
                trial = without ?? trial;
            }
            else if (asGood)
            {
                warnings.Add($"{axis.Name} fits as well on its {(lower ? "lower" : "upper")} bound, so the data do not determine it.");
            }
        }

        if (!trial.Converged)
            warnings.Add("The fit did not converge. Hold a parameter fixed, or try another family.");
        return objective.Criterion.Describe(space.ModelAt(trial.Point, trial.Scale), trial.Loss, space.ParameterCount) with
        {
            Converged = trial.Converged,
            Warnings = warnings,
        };
    }

    private static bool FitsAsWell(Objective objective, Trial trial, int axis, double bound) =>
        double.IsFinite(bound)
        && Moved(objective, trial, axis, bound).Loss <= trial.Loss * (1 + AsGoodTolerances * objective.Criterion.Tolerance);

    /// <summary>The trial with a nugget of 0, or null if its tiny nugget matters, by keeping a smooth model's matrix regular.</summary>
    private static Trial? WithoutNugget(Objective objective, Trial trial, int axis)
    {
        Trial without = Moved(objective, trial, axis, Math.Log(0));
        bool needless = Math.Abs(without.Loss - trial.Loss) <= NeedlessNuggetTolerances * objective.Criterion.Tolerance * trial.Loss;
        return needless ? without with { Converged = trial.Converged } : null;
    }

    private static Trial Moved(Objective objective, Trial trial, int axis, double coordinate)
    {
        double[] point = [.. trial.Point];
        point[axis] = coordinate;
        return objective.At(point);
    }
}
