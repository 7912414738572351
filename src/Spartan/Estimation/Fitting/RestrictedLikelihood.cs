using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// The restricted likelihood (REML) of Patterson and Thompson (1971), in the form of Harville (1974):
/// −2·ln L = (n − p)·ln 2π + ln|K| + ln|FᵀK⁻¹F| − ln|FᵀF| + rᵀK⁻¹r, for n data, p trend terms F and residuals r from the generalised
/// least-squares trend. A subclass whitens n rows (F, z), exactly or approximately.
/// </summary>
internal abstract class RestrictedLikelihood(FitData data, int count) : FitCriterion
{
    // The optimiser's tolerance is relative, so the unit-free deviance per datum is lifted well clear of 0.
    private const double Lift = 1000;

    // The change in −2·ln L that no longer matters, where one standard error is a change of 1. Evaluations are dear on large data,
    // so there it is allowed once for each so many rows, up to a limit. The three numbers are empirical.
    private const double DevianceTolerance = 1e-3;
    private const int RowsPerAllowance = 5000,
        MaxAllowances = 20;

    public override double Tolerance => DevianceTolerance * Math.Clamp(count / RowsPerAllowance, 1, MaxAllowances) / (Lift * Freedom);

    protected FitData Data => data;

    private int Freedom => count - data.Terms;

    public override (double Loss, double Scale) Evaluate(CovarianceModel model, bool scaleFree, CancellationToken cancellation)
    {
        var gram = new GramMatrix(data.Columns);
        if (Whiten(model, gram, cancellation) is not { } logDeterminant || !gram.TryFactor(data.Terms))
            return (double.PositiveInfinity, 1);
        // The factor's last diagonal entry is the length of the whitened residuals.
        double squares = gram[data.Terms, data.Terms] * gram[data.Terms, data.Terms],
            scale = scaleFree ? squares / Freedom : 1;
        double deviance =
            Freedom * Math.Log(scale) + logDeterminant + gram.LogDeterminant(data.Terms) - data.TrendLogDeterminant + squares / scale;
        return (Lift + deviance / Freedom - Math.Log(data.Variance), scale);
    }

    public override FitResult Describe(CovarianceModel model, double loss, int parameters)
    {
        double deviance = Freedom * (loss - Lift + Math.Log(2 * Math.PI * data.Variance));
        return new FitResult(model) { LogLikelihood = -deviance / 2, Aic = deviance + 2 * (parameters + data.Terms) };
    }

    /// <summary>Adds the whitened rows to the Gram matrix and gives ln|K|, or null if K is singular.</summary>
    protected abstract double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation);
}
