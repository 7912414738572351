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

    /// <summary>Σ pairs/lag² · misfit², for a fit by least squares.</summary>
    public double? WeightedSquares { get; internal init; }

    /// <summary>Whether the optimiser converged.</summary>
    public bool Converged { get; internal init; }

    /// <summary>What the user should know, such as that a parameter sits on a bound.</summary>
    public IReadOnlyList<string> Warnings { get; internal init; } = [];
}
