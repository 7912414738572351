namespace Spartan.Estimation;

/// <summary>The unknown mean of the field, as a polynomial in the coordinates.</summary>
public enum Trend
{
    /// <summary>One unknown constant: ordinary kriging.</summary>
    Constant,

    /// <summary>A plane.</summary>
    Linear,

    /// <summary>A polynomial of degree 2.</summary>
    Quadratic,
}
