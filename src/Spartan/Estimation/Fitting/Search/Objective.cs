using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Estimation;

/// <summary>A criterion and any prior, as a function of the points of a parameter space: all that an optimiser sees.</summary>
internal sealed class Objective(ParameterSpace space, FitCriterion criterion, Prior? prior, CancellationToken cancellation)
{
    // Covariances are right to about 1e-15, so a difference over this step has ten digits. It is the derivative half a step away.
    private const double NudgeStep = 1e-5;

    public ParameterSpace Space => space;

    public FitCriterion Criterion => criterion;

    public Prior? Prior => prior;

    /// <summary>Why a point first gave no model. If no start gives one, a held value is at fault, and this says which.</summary>
    public Exception? FirstRefusal { get; private set; }

    /// <summary>The point a small step along an axis, on whichever side is within its bounds.</summary>
    public static (double[] Point, double Step) Nudged(ParameterSpace space, double[] point, int axis)
    {
        double step = point[axis] + NudgeStep <= space.Axes[axis].Maximum ? NudgeStep : -NudgeStep;
        double[] moved = [.. point];
        moved[axis] += step;
        return (moved, step);
    }

    /// <summary>The information about the axes alone, where the scale is unknown too if it is free.</summary>
    public static Matrix<double> AboutAxes(ParameterSpace space, Matrix<double> information)
    {
        int scale = space.Axes.Count;
        double ScaleShare(int i, int j) =>
            space.IsScaleFree ? information[i, scale] * information[j, scale] / information[scale, scale] : 0;
        return Matrix<double>.Build.Dense(scale, scale, (i, j) => information[i, j] - ScaleShare(i, j));
    }

    public Trial At(double[] point, bool withSlopes = false)
    {
        cancellation.ThrowIfCancellationRequested();
        Score? score = null;
        try
        {
            TrialCovariance covariance = space.CovarianceAt(point);
            Nudge[] nudges = withSlopes ? [.. point.Select((_, axis) => NudgeAlong(axis, point, covariance))] : [];
            score = criterion.Evaluate(covariance, nudges, space.IsScaleFree, cancellation);
        }
        catch (Exception refusal) when (refusal is InvalidArgumentException or NotComputableException)
        {
            // One corner of the space may be no model, and the rest still worth searching.
            FirstRefusal ??= refusal;
        }

        return score is not null && double.IsFinite(score.Value + score.Gradient.Sum() + score.Information.Trace())
            ? new Trial(point, score.Value + (prior?.LogDensity(point) ?? 0), score, criterion.Share)
            : new Trial(point, double.NegativeInfinity, null, criterion.Share);
    }

    /// <summary>The gradient and the expected curvature at a trial that was evaluated with its slopes.</summary>
    public (Vector<double> Gradient, Matrix<double> Curvature) SlopesAt(Trial trial)
    {
        double[] precisions = prior?.Precisions(trial.Point) ?? new double[trial.Point.Length];
        return (
            Vector<double>.Build.Dense(precisions.Length, i =>
                trial.Score!.Gradient[i] - precisions[i] * (trial.Point[i] - space.Axes[i].Centre)
            ),
            AboutAxes(space, trial.Score!.Information) + Matrix<double>.Build.DenseOfDiagonalArray(precisions)
        );
    }

    private Nudge NudgeAlong(int axis, double[] point, TrialCovariance covariance)
    {
        (double[] moved, double step) = Nudged(space, point, axis);
        return new Nudge(
            axis == space.NuggetAxis ? covariance with { Nugget = space.NuggetAt(moved, scale: 1) } : space.CovarianceAt(moved),
            step
        );
    }
}
