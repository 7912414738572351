namespace Spartan.Estimation;

/// <summary>How the squared differences in a bin are summarised.</summary>
public enum VariogramEstimator
{
    /// <summary>Half their mean (Matheron 1962).</summary>
    Matheron,

    /// <summary>The estimator of Cressie and Hawkins (1980), which resists outliers.</summary>
    Cressie,
}
