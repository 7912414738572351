namespace Spartan.Models;

/// <summary>What a model gives at a lag.</summary>
public enum Quantity
{
    /// <summary>C(r), with the nugget added at lag 0.</summary>
    Covariance,

    /// <summary>C(r) / C(0).</summary>
    Correlation,

    /// <summary>C(0) − C(r).</summary>
    Semivariogram,
}
