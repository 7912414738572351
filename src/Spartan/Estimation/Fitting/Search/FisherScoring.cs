using MathNet.Numerics.LinearAlgebra;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Climbs to a local maximum by Fisher scoring: Newton's method with the expected curvature, which needs first derivatives only.
/// Each step is the best within a box of trust, which shrinks when a step gains too little of what it promised.
/// </summary>
internal sealed class FisherScoring(Objective objective, double tolerance, int maxSteps, bool startsNearTop = false)
{
    // The box's half-width. Coordinates are logarithms, so the widest changes a length by a factor of about 4.
    private const double MaxRadius = 1.5,
        MinRadius = 1e-5;

    // A variance may fall this many times further than other coordinates move, since its maximum is often at 0.
    private const double VarianceReach = 2;

    // Shares of the promised gain: below the first a step is refused, and below the second or above the third the box changes.
    private const double Acceptable = 0.01,
        Poor = 0.25,
        Good = 0.6;

    // Where no step gains, rounding or a kink is in the way. That is a maximum if less than this is promised, a tenth of a unit of AIC.
    private const double NegligibleGain = 0.05;

    // The slopes cost several times the value, so they wait for it unless the step is all but sure to be taken.
    private bool _isSure = startsNearTop;

    private IReadOnlyList<SearchAxis> Axes => objective.Space.Axes;

    public Trial Climb(double[] start)
    {
        Trial trial = objective.At(start, withSlopes: true);
        if (trial.Score is null || Axes.Count == 0)
            return trial with { Converged = trial.Score is not null };

        (Vector<double> gradient, Matrix<double> curvature) = objective.SlopesAt(trial);
        double radius = MaxRadius;
        for (int steps = 0; steps < maxSteps; steps++)
        {
            double promised = Propose(trial.Point, gradient, curvature, MaxRadius).Gain;
            if (promised < tolerance)
                return trial with { Converged = true };
            if (Step(trial, gradient, curvature, ref radius) is not { } next)
                return trial with { Converged = promised < Math.Max(tolerance, NegligibleGain) };

            (Vector<double> nextGradient, Matrix<double> expected) = objective.SlopesAt(next);
            curvature = Corrected(
                expected,
                Vector<double>.Build.Dense(Axes.Count, i => next.Point[i] - trial.Point[i]),
                gradient - nextGradient
            );
            (trial, gradient) = (next, nextGradient);
        }

        return trial;
    }

    /// <summary>
    /// Where the model is wrong for the data, the expected curvature is not the true one, and plain scoring crawls. One update of
    /// Broyden, Fletcher, Goldfarb and Shanno puts it right along the last step, damped as by Powell (1978) to stay positive.
    /// </summary>
    private static Matrix<double> Corrected(Matrix<double> expected, Vector<double> step, Vector<double> fall)
    {
        const double MinShare = 0.2;
        Vector<double> expectedFall = expected * step;
        double along = step * expectedFall,
            seen = step * fall;
        if (!(along > 0))
            return expected;
        if (seen < MinShare * along)
            fall = expectedFall + (1 - MinShare) * along / (along - seen) * (fall - expectedFall);
        return expected - expectedFall.OuterProduct(expectedFall) / along + fall.OuterProduct(fall) / (step * fall);
    }

    /// <summary>The next trial, with its slopes, or null if no step gains.</summary>
    private Trial? Step(Trial trial, Vector<double> gradient, Matrix<double> curvature, ref double radius)
    {
        while (radius >= MinRadius)
        {
            (double[] point, double gain) = Propose(trial.Point, gradient, curvature, radius);
            Trial next = objective.At(point, withSlopes: _isSure);
            double share = (next.Value - trial.Value) / gain,
                length = Axes.Select((axis, i) => Math.Abs(point[i] - trial.Point[i]) / ReachOf(axis)).Max();
            bool isAcceptable = gain > 0 && share >= Acceptable;
            if (isAcceptable && !_isSure)
                next = objective.At(point, withSlopes: true);
            _isSure &= share > Poor;
            if (isAcceptable && next.Score is not null)
            {
                radius =
                    share < Poor ? Math.Min(radius, length) / 2
                    : share > Good ? Math.Min(MaxRadius, 2.5 * radius)
                    : radius;
                return next;
            }

            radius = Math.Min(radius, length) / 3;
        }

        return null;
    }

    private static double ReachOf(SearchAxis axis) => axis.Role == AxisRole.Variance ? VarianceReach : 1;

    /// <summary>
    /// The covariance is linear in a variance, not in its logarithm, so a long step upwards is taken as a factor. A variance that has
    /// sunk to nearly 0, where its logarithm has no slope to speak of, can then come back at once.
    /// </summary>
    private (double[] Point, double Gain) Propose(double[] point, Vector<double> gradient, Matrix<double> curvature, double radius)
    {
        double[] lower = new double[Axes.Count],
            upper = new double[Axes.Count];
        foreach ((int i, SearchAxis axis) in Axes.Index())
        {
            double reach = radius * ReachOf(axis),
                room = axis.Maximum - point[i];
            lower[i] = Math.Max(-reach, axis.Minimum - point[i]);
            upper[i] = axis.Role == AxisRole.Variance && radius == MaxRadius ? room : Math.Min(reach, room);
            if (axis.Role == AxisRole.Variance && upper[i] > 1)
                upper[i] = Math.Exp(upper[i] - 1);
        }

        Vector<double> step = BoxedQuadratic.Maximum(gradient, curvature, lower, upper);
        double Move(SearchAxis axis, int i) => axis.Role == AxisRole.Variance && step[i] > 1 ? 1 + Math.Log(step[i]) : step[i];
        return ([.. Axes.Select((axis, i) => axis.Clamp(point[i] + Move(axis, i)))], step * gradient - step * curvature * step / 2);
    }
}
