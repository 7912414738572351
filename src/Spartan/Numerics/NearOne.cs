namespace Spartan.Numerics;

/// <summary>
/// eˣ − 1 and log(1 + x) to a few roundings for small x too, by Kahan's trick of letting one rounding cancel another. The framework's
/// versions are the plain formulas, and MathNet's first is good to nine digits only.
/// </summary>
internal static class NearOne
{
    public static double ExpM1(double x) =>
        Math.Exp(x) is var power && Math.Abs(x) > 1 ? power - 1
        : power == 1 ? x
        : (power - 1) * x / Math.Log(power);

    public static double LogP1(double x) =>
        1 + x is var sum && Math.Abs(x) > 0.5 ? Math.Log(sum)
        : sum == 1 ? x
        : Math.Log(sum) * x / (sum - 1);
}
