namespace Spartan.Estimation;

/// <summary>How a log-likelihood was computed.</summary>
public enum LikelihoodKind
{
    /// <summary>From the whole covariance matrix.</summary>
    Exact,

    /// <summary>By Vecchia's approximation, in which each location depends on its 30 nearest predecessors only.</summary>
    Vecchia,
}
