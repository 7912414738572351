using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace Spartan.Estimation;

/// <summary>
/// Minimises a criterion over a parameter space by Nelder and Mead's simplex, which needs no gradient and survives singular models.
/// </summary>
internal sealed class ParameterSearch(ParameterSpace space, FitCriterion criterion, CancellationToken cancellation)
{
    private const int DescentsFromStarts = 3,
        MaxRestarts = 4;

    private Exception? _refusal;

    /// <summary>Scans the starting points, descends roughly from the best few, and gives the best that it reaches.</summary>
    public Trial Explore(double[] prefix)
    {
        Trial[] starts =
        [
            .. space.Starts(prefix).Select(Evaluate).Where(trial => double.IsFinite(trial.Loss)).OrderBy(trial => trial.Loss),
        ];
        if (starts.Length == 0)
        {
            throw _refusal
                ?? new NotComputableException("Every model tried is singular on these data. Leave the nugget free, or hold it higher.");
        }

        return starts.Take(DescentsFromStarts).Select(start => Descend(start, 0.7, 100 * criterion.Tolerance)).MinBy(trial => trial.Loss)!;
    }

    /// <summary>Descends until a fresh simplex gains nothing, since one simplex can collapse short of the minimum.</summary>
    public Trial Refine(double[] start)
    {
        Trial best = Evaluate(start);
        for (int restart = 0; restart < MaxRestarts; restart++)
        {
            double before = best.Loss;
            best = Descend(best, 0.15, criterion.Tolerance);
            if (best.Converged && before - best.Loss <= 50 * criterion.Tolerance * best.Loss)
                return best;
        }

        return best with
        {
            Converged = false,
        };
    }

    /// <summary>One descent from the minimum of a close approximation, which a fresh simplex has already confirmed.</summary>
    public Trial Polish(double[] start) => Descend(Evaluate(start), 0.1, criterion.Tolerance);

    public FitResult Describe(Trial trial)
    {
        List<string> warnings = [];
        for (int i = 0; i < space.Axes.Count; i++)
        {
            ParameterSpace.Axis axis = space.Axes[i];
            double[] edge = [.. trial.Point];
            bool lower = trial.Point[i] - axis.Minimum < axis.Maximum - trial.Point[i];
            edge[i] = lower ? axis.Minimum : axis.Maximum;
            // On a flat stretch the simplex stops short of the bound that it is heading for.
            bool onBound = double.IsFinite(edge[i]) && Evaluate(edge).Loss <= trial.Loss * (1 + 10 * criterion.Tolerance);
            if (i == space.NuggetAxis && lower && (onBound || trial.Point[i] < axis.Minimum + 1))
            {
                edge[i] = double.NegativeInfinity;
                Trial without = Evaluate(edge);
                // A tiny nugget that still matters is what keeps a smooth model's matrix from being singular.
                bool needless = Math.Abs(without.Loss - trial.Loss) <= 1000 * criterion.Tolerance * trial.Loss;
                trial = needless ? without with { Converged = trial.Converged } : trial;
                warnings.Add(needless ? "nugget sits on its bound of 0." : "nugget sits on its lower bound: the data show no noise.");
            }
            else if (onBound)
            {
                warnings.Add($"{axis.Name} fits as well on its {(lower ? "lower" : "upper")} bound, so the data do not determine it.");
            }
        }

        if (!trial.Converged)
            warnings.Add("The fit did not converge. Hold a parameter fixed, or try another family.");
        return criterion.Describe(space.ModelAt(trial.Point, trial.Scale), trial.Loss, space.ParameterCount) with
        {
            Converged = trial.Converged,
            Warnings = warnings,
        };
    }

    public Trial Evaluate(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            (double loss, double scale) = criterion.Evaluate(space.ModelAt(point), space.IsScaleFree, cancellation);
            return new Trial(point, double.IsFinite(loss) ? loss : double.PositiveInfinity, scale);
        }
        catch (Exception refusal) when (refusal is InvalidArgumentException or NotComputableException)
        {
            // One corner of the space may be no model. If every start is none, a held value is at fault, and this says which.
            _refusal ??= refusal;
            return new Trial(point, double.PositiveInfinity, 1);
        }
    }

    private Trial Descend(Trial start, double step, double tolerance)
    {
        Trial best = start;
        double Loss(Vector<double> free)
        {
            Trial trial = Evaluate([.. free.Select((x, i) => Math.Clamp(x, space.Axes[i].Minimum, space.Axes[i].Maximum))]);
            best = trial.Loss < best.Loss ? trial : best;
            // Beyond a bound the loss is flat; the gentle slope brings the simplex back.
            return Math.Min(trial.Loss, 1e300) * (1 + 100 * tolerance * free.Select((x, i) => Math.Abs(x - trial.Point[i])).Sum());
        }

        try
        {
            if (space.Axes.Count > 0)
            {
                Vector<double> steps = Vector<double>.Build.Dense(space.Axes.Count, i =>
                    start.Point[i] + step > space.Axes[i].Maximum ? -step : step
                );
                NelderMeadSimplex.Minimum(
                    ObjectiveFunction.Value(Loss),
                    Vector<double>.Build.DenseOfArray(start.Point),
                    steps,
                    tolerance,
                    200 * space.Axes.Count
                );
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

    public sealed record Trial(double[] Point, double Loss, double Scale, bool Converged = false);
}
