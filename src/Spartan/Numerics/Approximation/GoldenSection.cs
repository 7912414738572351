namespace Spartan.Numerics;

/// <summary>
/// The peak of a function on a closed interval, by golden-section search (Kiefer, 1953). Unlike MathNet's, it
/// never looks outside and allows a peak at an end.
/// </summary>
internal static class GoldenSection
{
    public static double ArgMax(Func<double, double> function, double from, double to)
    {
        const double Ratio = 0.6180339887498949;
        double first = from,
            last = to;
        // 80 steps shrink the interval below rounding.
        for (int step = 0; step < 80; step++)
        {
            double left = to - Ratio * (to - from),
                right = from + Ratio * (to - from);
            (from, to) = function(left) < function(right) ? (left, to) : (from, right);
        }

        return new[] { first, from, last }.MaxBy(function);
    }
}
