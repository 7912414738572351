namespace Spartan.Estimation;

/// <summary>How exact some kriged values are.</summary>
public sealed class KrigingReport
{
    internal KrigingReport(IEnumerable<string> warnings, double? solverError = null) =>
        (Warnings, SolverError) = ([.. warnings], solverError);

    /// <summary>What is approximate.</summary>
    public IReadOnlyList<string> Warnings { get; }

    /// <summary>
    /// Where fast sums stood in for the dense system: the largest error of an estimate, as a share of the model's standard deviation.
    /// </summary>
    public double? SolverError { get; }

    internal static KrigingReport OfFastKriging(double error, bool hasVariances, int unsettled, string[] others)
    {
        List<string> warnings = [.. others];
        if (hasVariances)
        {
            warnings.Add(
                "At this size the variances are approximate: standard deviations are within 10%, and most within 2%. "
                    + "The solver error does not cover what is computed from them, such as a back-transformed mean or a left-out row's residual."
            );
        }

        if (unsettled > 0)
            warnings.Add(Invariant($"At {unsettled} targets the variance had not settled, and may be further off, most likely too high."));
        return new KrigingReport(warnings, error);
    }
}
