using System.Globalization;

namespace Spartan.Geometry;

/// <summary>
/// Contour lines of values on a 2-D grid, by marching squares. A square's corners are four cell centres, and a line crosses a side
/// where the linear interpolation of its two ends has the level. Where a square could be crossed in two ways, the mean of its
/// corners says whether its centre is high or low. A square with a corner that is not finite has no lines.
/// </summary>
/// <remarks>
/// A value equal to the level counts as high, so the lines bound the region at or above the level. A plateau at the level is thus
/// outlined where it meets lower ground, a ridge at the level is followed out and back, and a lone summit at the level has no line.
/// </remarks>
public static class Contours
{
    private const int RoundLevelCount = 10;

    // The leading digit of a round step.
    private static readonly int[] RoundDigits = [1, 2, 5, 10];

    /// <summary>Traces the lines at one level.</summary>
    /// <param name="grid">A grid of two axes.</param>
    /// <param name="values">A value for each cell, with x varying fastest.</param>
    /// <param name="level">The value that the lines follow.</param>
    /// <param name="memory">The memory that it may use, in which the lines stay reserved; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>
    /// Whole lines, each as x, y, x, y and so on, with the higher ground on its left. A line has two points or more, and none twice
    /// in succession. A ring ends on its first point; any other line ends at the outermost centres or beside a missing value.
    /// </returns>
    public static IReadOnlyList<double[]> Trace(
        Grid grid,
        ReadOnlySpan<double> values,
        double level,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    )
    {
        ArgumentNullException.ThrowIfNull(grid);
        if (grid.Dimension != 2)
            throw Require.Invalid(nameof(grid), Invariant($"must have 2 axes, but has {grid.Dimension}"));
        Require.Length(values.Length, grid.Count, nameof(values));
        Require.Finite(level, nameof(level));
        using var tracer = new ContourTracer(grid, values, level, memory ?? MemoryBudget.OfMachine(), cancellation);
        return tracer.TraceAll();
    }

    /// <summary>
    /// About ten levels, in rising order: the multiples of 1, 2 or 5 times a power of ten that lie strictly between the least and
    /// the greatest finite value. Values that are all alike have none.
    /// </summary>
    /// <param name="values">The values to be contoured.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static double[] RoundLevels(ReadOnlySpan<double> values, CancellationToken cancellation = default)
    {
        (double minimum, double maximum) = (double.PositiveInfinity, double.NegativeInfinity);
        foreach (double value in values)
        {
            cancellation.ThrowIfCancellationRequested();
            if (double.IsFinite(value))
                (minimum, maximum) = (Math.Min(minimum, value), Math.Max(maximum, value));
        }

        double evenStep = maximum / RoundLevelCount - minimum / RoundLevelCount;
        if (evenStep <= 0 || !double.IsNormal(evenStep))
            return [];
        int exponent = (int)Math.Floor(Math.Log10(evenStep)),
            digit = RoundDigits.MinBy(candidate => Math.Abs(Math.Log(Decimal(candidate, exponent) / evenStep)));
        double step = Decimal(digit, exponent);
        (long first, long last) = ((long)Math.Floor(minimum / step), (long)Math.Ceiling(maximum / step));
        return
        [
            .. Enumerable
                .Range(0, (int)(last - first) + 1)
                .Select(index => Decimal((first + index) * digit, exponent))
                .Where(level => level > minimum && level < maximum)
                .Distinct(),
        ];
    }

    // Parsing rounds once, and so gives the number that prints as 0.3, which 3 × 0.1 is not.
    private static double Decimal(long digits, int exponent) =>
        double.Parse(Invariant($"{digits}e{exponent}"), CultureInfo.InvariantCulture);
}
