using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Spartan.Estimation;

/// <summary>
/// The stages of a fit that minimise, by the simplex of Nelder and Mead (1965), which needs no gradient and survives singular
/// models. Every number here is empirical. Steps are in the space's coordinates, where 0.7 doubles a parameter, and tolerances are
/// multiples of the criterion's own.
/// </summary>
internal static class SimplexSearch
{
    // The first simplex of each stage is smaller than the last stage's, since it starts nearer to the minimum.
    private const double ScanStep = 0.7,
        SearchStep = 0.15,
        FinishStep = 0.1;

    // The best start need not lie in the deepest valley, so a few are followed, but only far enough to compare them.
    private const int DescentsFromStarts = 3,
        ScanTolerances = 100;

    // A fresh simplex that gains no more than this confirms the minimum. A search gives up after this many.
    private const int ConfirmingTolerances = 50,
        MaxSearchDescents = 4;

    // A descent that takes more evaluations than this has not converged.
    private const int MaxEvaluationsPerAxis = 200;

    // Beyond a bound the loss would be flat. It rises by this much for each unit of distance, which brings the simplex back.
    private const int TolerancesPerUnitOutside = 100;

    // Stands for an infinite loss, which the simplex's test of convergence would turn into NaN.
    private const double HugeLoss = 1e300;

    /// <summary>Evaluates the starting points, descends loosely from the best few, and gives the best that it reaches.</summary>
    public static Trial Scan(Objective objective, IEnumerable<double[]> starts)
    {
        Trial[] trials = [.. starts.Select(objective.At).Where(trial => double.IsFinite(trial.Loss)).OrderBy(trial => trial.Loss)];
        if (trials.Length == 0)
        {
            throw objective.FirstRefusal
                ?? new NotComputableException("Every model tried is singular on these data. Leave the nugget free, or hold it higher.");
        }

        double tolerance = ScanTolerances * objective.Criterion.Tolerance;
        return trials.Take(DescentsFromStarts).Select(start => Descend(objective, start, ScanStep, tolerance)).MinBy(trial => trial.Loss)!;
    }

    /// <summary>Descends until a fresh simplex gains nothing, since one simplex can collapse short of the minimum.</summary>
    public static Trial Search(Objective objective, double[] start)
    {
        double tolerance = objective.Criterion.Tolerance;
        Trial best = objective.At(start);
        for (int descent = 0; descent < MaxSearchDescents; descent++)
        {
            double before = best.Loss;
            best = Descend(objective, best, SearchStep, tolerance);
            if (best.Converged && before - best.Loss <= ConfirmingTolerances * tolerance * best.Loss)
                return best;
        }

        return best with
        {
            Converged = false,
        };
    }

    /// <summary>One descent from the minimum of a close approximation, which a fresh simplex has already confirmed.</summary>
    public static Trial Finish(Objective objective, double[] start) =>
        Descend(objective, objective.At(start), FinishStep, objective.Criterion.Tolerance);

    /// <summary>Runs one simplex, and gives the best point within the bounds that it met.</summary>
    private static Trial Descend(Objective objective, Trial start, double step, double tolerance)
    {
        IReadOnlyList<SearchAxis> axes = objective.Space.Axes;
        Trial best = start;
        double Loss(Vector<double> unbounded)
        {
            Trial trial = objective.At([.. unbounded.Select((x, i) => Math.Clamp(x, axes[i].Minimum, axes[i].Maximum))]);
            best = trial.Loss < best.Loss ? trial : best;
            double outside = unbounded.Select((x, i) => Math.Abs(x - trial.Point[i])).Sum();
            return Math.Min(trial.Loss, HugeLoss) * (1 + TolerancesPerUnitOutside * tolerance * outside);
        }

        try
        {
            if (axes.Count > 0)
            {
                Vector<double> first = Vector<double>.Build.DenseOfArray(start.Point),
                    steps = Vector<double>.Build.Dense(axes.Count, i => first[i] + step > axes[i].Maximum ? -step : step);
                NelderMeadSimplex.Minimum(ObjectiveFunction.Value(Loss), first, steps, tolerance, MaxEvaluationsPerAxis * axes.Count);
            }

            return best with
            {
                Converged = double.IsFinite(best.Loss),
            };
        }
        catch (MaximumIterationsException)
        {
            return best with { Converged = false };
        }
    }
}
