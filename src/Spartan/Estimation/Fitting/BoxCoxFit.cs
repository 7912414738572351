using System.Numerics.Tensors;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Estimates the power of a Box-Cox transform.</summary>
public static class BoxCoxFit
{
    // The power of this many rows has a standard error of a few hundredths, and each trial is a whole fit.
    internal const int MaxRows = 1000;

    private const double MaxLambda = 2,
        FirstStep = 1,
        LastStep = 0.125;

    /// <summary>
    /// The λ from 0 to 2 of highest restricted likelihood, with an exponential model and a nugget fitted anew for each trial, since
    /// correlated rows would mislead a likelihood that took them as independent. A negative λ would leave a map with no mean.
    /// </summary>
    /// <param name="samples">The measurements, which must be above 0. Of more than a thousand, a fixed random sample is used.</param>
    /// <param name="trend">The form of the mean. The samples' drift covariates are added to it.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double Lambda(
        Samples samples,
        Trend trend = Trend.Constant,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    )
    {
        Require.Positive(TensorPrimitives.Min<double>(samples.Observed), nameof(samples));
        memory ??= MemoryBudget.OfMachine();
        long mark = memory.Reserved;
        Samples relative = InUnitsOfGeometricMean(Thinned(samples, memory, cancellation));
        Dictionary<double, double> tried = [];
        double LogLikelihood(double lambda)
        {
            if (tried.TryGetValue(lambda, out double known))
                return known;
            long beforeTrial = memory.Reserved;
            Samples transformed = DataTransform.BoxCox(lambda).Apply(relative, memory, cancellation);
            var fitter = new ModelFitter(transformed, new FitOptions { Trend = trend, FitAnisotropy = false }, memory, cancellation);
            tried[lambda] = fitter.Rank([ExponentialModel.Family])[0].LogLikelihood!.Value;
            memory.ReleaseTo(beforeTrial);
            return tried[lambda];
        }

        double best = MaxLambda / 2;
        for (double step = FirstStep; step >= LastStep; step /= 2)
            best = new[] { best, best - step, best + step }.Where(lambda => lambda is >= 0 and <= MaxLambda).MaxBy(LogLikelihood);

        // The top of the parabola through the best trial and its neighbours.
        double below = LogLikelihood(best - LastStep),
            above = LogLikelihood(best + LastStep),
            bend = 2 * LogLikelihood(best) - below - above,
            top = bend > 0 ? best + LastStep * Math.Clamp((above - below) / (2 * bend), -1, 1) : best + Math.Sign(above - below) * LastStep;
        memory.ReleaseTo(mark);
        return Math.Round(Math.Clamp(top, 0, MaxLambda), 3);
    }

    /// <summary>One row for each location, so that no trial counts copies differently, and only the drift that those rows determine.</summary>
    private static Samples Thinned(Samples samples, MemoryBudget memory, CancellationToken cancellation)
    {
        memory.Reserve((double)RandomOrder.BytesPerRow * samples.Count + 3 * samples.BytesPerRow * MaxRows, "Estimating lambda");
        Samples some = samples.Take(RandomOrder.Of(samples.Count, cancellation)[..Math.Min(samples.Count, MaxRows)], cancellation);
        // Errors are variances of the transformed values, which mean nothing until the transform is known.
        some = some.WithoutErrors().MergeRepeats(warnings: [], memory, cancellation).Merged;
        return new DeterminedDrift(some, cancellation).Of(some);
    }

    /// <summary>In these units the transform's Jacobian is 1 for every λ, so the trials' likelihoods can be compared as they are.</summary>
    private static Samples InUnitsOfGeometricMean(Samples samples)
    {
        double geometricMean = Math.Exp(samples.Observed.Average(Math.Log));
        return samples.WithValues(Array.ConvertAll(samples.Observed, value => value / geometricMean));
    }
}
