using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>One coordinate of a parameter space.</summary>
/// <param name="Part">The component whose parameter it is; null for the nugget, which they share.</param>
/// <param name="Name">The parameter.</param>
/// <param name="Minimum">The coordinate's lower bound.</param>
/// <param name="Maximum">Its upper bound.</param>
/// <param name="Starts">The coordinates that a scan tries.</param>
/// <param name="Value">The parameter's value at a coordinate.</param>
internal sealed record SearchAxis(int? Part, string Name, double Minimum, double Maximum, double[] Starts, Func<double, double> Value)
{
    /// <summary>The logarithm of a parameter, less its offset, in this unit.</summary>
    public static SearchAxis Logarithm(int? part, string name, SearchRange range, double unit)
    {
        double[] starts = [.. range.Starts.Select(start => Math.Log(start))];
        return new(part, name, Math.Log(range.Minimum), Math.Log(range.Maximum), starts, x => range.Offset + unit * Math.Exp(x));
    }

    /// <summary>An angle in radians, without bounds. Its value is in degrees, from 0 up to the period.</summary>
    public static SearchAxis Angle(int part, string name, double period, double[] starts) =>
        new(part, name, double.NegativeInfinity, double.PositiveInfinity, starts, x =>
            (double.RadiansToDegrees(x) % period + period) % period
        );
}
