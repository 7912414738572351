using System.Collections.ObjectModel;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A fitted model and how well it fits.</summary>
public sealed record FitResult
{
    internal FitResult(CovarianceModel model) => Model = model;

    /// <summary>The model.</summary>
    public CovarianceModel Model { get; }

    /// <summary>The restricted log-likelihood, for a fit by likelihood.</summary>
    public double? LogLikelihood { get; internal init; }

    /// <summary>Akaike's criterion, for a fit by likelihood. Lower is better, among fits with one trend to the same data.</summary>
    public double? Aic { get; internal init; }

    /// <summary>Whether the likelihood is exact, for a fit by likelihood.</summary>
    public LikelihoodKind? Likelihood { get; internal init; }

    /// <summary>
    /// For a fit by likelihood, the standard error of each parameter that is neither held nor on a bound. The names are those of
    /// model JSON, such as <c>range</c> and <c>azimuth</c>, and in a sum <c>components[0].range</c>.
    /// </summary>
    public IReadOnlyDictionary<string, double> StandardErrors { get; internal init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>The coefficients of the trend and the drift, for a fit by likelihood.</summary>
    public IReadOnlyList<TrendCoefficient> Coefficients { get; internal init; } = [];

    /// <summary>
    /// In a ranking by likelihood, the logarithm of the likelihood averaged over the prior. Only differences mean anything.
    /// </summary>
    public double? LogEvidence { get; internal init; }

    /// <summary>In a ranking by likelihood, the probability of this candidate among them all, given the data.</summary>
    public double? Probability { get; internal init; }

    /// <summary>For the first of a ranking by likelihood, why it is first, and which others the data cannot separate it from.</summary>
    public string? Reason { get; internal init; }

    /// <summary>For the first of a ranking by likelihood, whether the data favour it by at least 3 to 1 over every other.</summary>
    public bool? IsDecisive { get; internal init; }

    /// <summary>Σ pairs/lag² · misfit², for a fit by least squares.</summary>
    public double? WeightedSquares { get; internal init; }

    /// <summary>Whether the optimiser converged.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What the user should know, such as that a parameter sits on a bound.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
