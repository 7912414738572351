namespace Spartan.Estimation;

/// <summary>What a fit optimises.</summary>
public enum FitMethod
{
    /// <summary>The restricted likelihood: exact up to 2,000 locations, and Vecchia's approximation beyond.</summary>
    Likelihood,

    /// <summary>The squared misfit to the empirical variogram, with gstat's weights of pairs/lag².</summary>
    LeastSquares,
}
