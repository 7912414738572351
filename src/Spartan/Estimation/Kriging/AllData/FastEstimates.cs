using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Evaluates one dual solution at batches of points, with sums that are checked against the tolerance.</summary>
internal sealed class FastEstimates(KrigingSetup setup, DualSolution solution)
{
    private const int CheckedTargets = 128;

    private const int TargetsPerPiece = 4096;

    // An estimate is a few roundings off at the size of the values, however well the system is solved.
    private const double RoundingShare = 1e-15;

    private readonly double _rounding =
        RoundingShare * Math.Abs(TensorPrimitives.MaxMagnitude<double>(setup.Data.Observed)) / setup.Model.Deviation;
    private double _accuracy = solution.Accuracy,
        _errorOfSums;

    /// <summary>The largest error of the estimates so far, as a share of the model's standard deviation.</summary>
    public double Error => solution.Error + _errorOfSums + _rounding;

    /// <summary>So many points at once are worth sorting the data for, and take memory in proportion to the data's.</summary>
    public static int BatchSize(KrigingSetup setup) => Math.Max(1 << 18, setup.Data.Count / 2);

    /// <summary>What the sums at so many points take.</summary>
    public static double Bytes(KrigingSetup setup, double points) =>
        FastSum.Bytes(setup.Model, setup.Data.Count + points) + FastSum.WorkingBytes(setup.Model, setup.Data.Count + points);

    /// <summary>The estimates about a mean of 0, given each point's covariate by its column and its number.</summary>
    public double[] At(PointSet points, Func<int, int, double> covariateAt, bool withNugget, CancellationToken cancellation)
    {
        double[] estimates = new double[points.Count];
        while (points.Count > 0)
        {
            var sum = new FastSum(setup.Model, setup.Data.Sites, points, withNugget, _accuracy, cancellation);
            sum.Apply(solution.Weights, estimates, cancellation);
            double error =
                FastSum.UncheckedMargin
                * sum.LargestError(solution.Weights, estimates, CheckedTargets, cancellation)
                / setup.Model.Deviation;
            if (solution.Error + error <= setup.Options.Tolerance)
            {
                _errorOfSums = Math.Max(_errorOfSums, error);
                break;
            }

            if (!double.IsFinite(error))
                throw Require.BeyondFloat64("The estimate");
            if (_accuracy <= FastSum.FinestAccuracy)
                throw setup.OutOfTolerance(solution.Error + error);
            _accuracy = Math.Max(
                FastSum.FinestAccuracy,
                _accuracy * Math.Min(0.1, (setup.Options.Tolerance - solution.Error) / error / FastSum.UncheckedMargin)
            );
        }

        void AddTrend(int first, int count)
        {
            Span<double> variables = stackalloc double[setup.Basis.Variables],
                terms = stackalloc double[setup.Basis.Terms];
            for (int i = first; i < first + count; i++)
            {
                points.GetPoint(i, variables);
                for (int column = 0; column < setup.Data.Covariates.Length; column++)
                    variables[points.Dimension + column] = covariateAt(column, i);
                setup.Basis.Evaluate(variables, terms);
                estimates[i] += TensorPrimitives.Dot<double>(terms, solution.Coefficients);
            }
        }

        Cores.ForRanges(points.Count, TargetsPerPiece, AddTrend, cancellation);
        return estimates;
    }
}
