using Spartan.Models;

namespace Spartan.Estimation;

internal enum AxisRole
{
    /// <summary>The length that stretches a component.</summary>
    Length,

    /// <summary>Any other parameter of a family.</summary>
    Shape,

    /// <summary>A component's variance, or the nugget.</summary>
    Variance,
    Anisotropy,
}

/// <summary>One coordinate of a parameter space.</summary>
/// <param name="Part">The component whose parameter it is; null for the nugget, which they share.</param>
/// <param name="Name">The parameter. For an axis of a metric, the one that it mostly changes.</param>
/// <param name="Role">What it does to the model.</param>
/// <param name="Minimum">The coordinate's lower bound.</param>
/// <param name="Maximum">Its upper bound.</param>
internal sealed record SearchAxis(int? Part, string Name, AxisRole Role, double Minimum, double Maximum)
{
    /// <summary>The coordinates that a scan tries.</summary>
    public double[] Starts { get; init; } = [0];

    /// <summary>The centre of the prior.</summary>
    public double Centre { get; init; }

    /// <summary>The scale of the prior.</summary>
    public double Spread { get; init; } = 1;

    public static SearchAxis Logarithm(int? part, string name, AxisRole role, SearchRange range) =>
        new(part, name, role, Math.Log(range.Minimum), Math.Log(range.Maximum))
        {
            Starts = Array.ConvertAll(range.Starts, Math.Log),
            Centre = Math.Log(range.Typical),
            Spread = range.Spread,
        };

    public double Clamp(double coordinate) => Math.Clamp(coordinate, Minimum, Maximum);
}
