using MathNet.Numerics;

namespace Spartan.Estimation;

/// <summary>The normal distribution of mean 0 and variance 1.</summary>
internal static class StandardNormal
{
    /// <summary>Less than 1e-15 of it lies beyond this, on either side.</summary>
    public const double Reach = 8;

    public static double Density(double z) => Math.Exp(-z * z / 2) * Constants.InvSqrt2Pi;

    public static double Below(double z) => SpecialFunctions.Erfc(-z / Constants.Sqrt2) / 2;

    public static double Quantile(double probability) => -Constants.Sqrt2 * SpecialFunctions.ErfcInv(2 * probability);
}
