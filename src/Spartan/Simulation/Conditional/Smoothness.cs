using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>How a model looks at the scale of a grid's cells.</summary>
internal static class Smoothness
{
    /// <summary>The shortest lag that is looked at, as a fraction of a cell.</summary>
    public const int FinestDivision = 8;

    // Doubling a short lag multiplies the semivariance by 4 in a differentiable field, and by 2 in an exponential one. Empirical.
    private const double DifferentiableGrowth = 3.6;

    /// <summary>Whether the field is as good as differentiable within a cell, along some axis.</summary>
    public static bool IsDifferentiable(RadialModel part, Grid grid) =>
        Enumerable
            .Range(0, grid.Dimension)
            .Any(axis =>
                Semivariance(part, axis, 2 * grid.Step(axis) / FinestDivision)
                > DifferentiableGrowth * Semivariance(part, axis, grid.Step(axis) / FinestDivision)
            );

    /// <summary>
    /// Whether the correlation ends at the model's length, as the spherical's does. Nearer cells do not screen those at that distance.
    /// </summary>
    public static bool HasFiniteRange(RadialModel part) => part.Correlation(1) == 0;

    /// <summary>1 − ρ at a step along an axis.</summary>
    public static double Semivariance(RadialModel part, int axis, double step) =>
        1 - part.Correlation(part.Metric.StepLength(axis) * step / part.Length);
}
