namespace Spartan.Simulation;

/// <summary>What a <see cref="Construction"/> built, and how good it is.</summary>
/// <param name="Terms">The terms, in the order of their noise streams.</param>
/// <param name="Error">A bound on the covariance error at every lag of the grid, as a share of the variance.</param>
/// <param name="NeighboursHold">Whether the semivariance between neighbours is within 1% along every axis.</param>
/// <param name="WhiteVariance">The variance of any white noise that belongs with the terms.</param>
internal sealed record Outcome(List<FieldTerm> Terms, double Error, bool NeighboursHold, double WhiteVariance);
