using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>The coordinates of one component's anisotropy.</summary>
internal abstract class AnisotropyAxes
{
    public abstract SearchAxis[] Axes { get; }

    public static AnisotropyAxes Of(int part, Dictionary<string, double> held, bool isFitted, int dimension)
    {
        if (isFitted && dimension == 1)
            throw Require.Invalid("fitAnisotropy", "needs dimension 2 or 3");
        string[] free = isFitted ? [.. Anisotropy.NamesIn(dimension).Except(held.Keys)] : [];
        return isFitted && held.Count == 0 ? new LogMetricAxes(part, dimension) : new NamedAxes(part, held, free);
    }

    public abstract Anisotropy? At(ReadOnlySpan<double> coordinates);

    /// <summary>The coordinates of this anisotropy, or of as much of it as is free.</summary>
    public abstract double[] CoordinatesOf(Anisotropy anisotropy);

    /// <summary>Where some angles or ratios are held, the others are searched as they are: in radians, and by their logarithms.</summary>
    private sealed class NamedAxes(int part, Dictionary<string, double> held, string[] free) : AnisotropyAxes
    {
        private static readonly SearchRange Ratios = new(1e-5, 1, Typical: 1, Spread: 1, Starts: 1);

        public override SearchAxis[] Axes { get; } =
        [
            .. free.Select(name =>
                Anisotropy.IsAngle(name)
                    ? new SearchAxis(part, name, AxisRole.Anisotropy, double.NegativeInfinity, double.PositiveInfinity)
                    : SearchAxis.Logarithm(part, name, AxisRole.Anisotropy, Ratios)
            ),
        ];

        public override Anisotropy? At(ReadOnlySpan<double> coordinates)
        {
            Dictionary<string, double> values = new(held);
            for (int i = 0; i < free.Length; i++)
                values[free[i]] = Anisotropy.IsAngle(free[i]) ? Degrees(coordinates[i], free[i]) : Math.Exp(coordinates[i]);
            return Anisotropy.Of(values);
        }

        public override double[] CoordinatesOf(Anisotropy anisotropy) =>
            [
                .. Axes.Select(axis =>
                    axis.Clamp(
                        Anisotropy.IsAngle(axis.Name) ? double.DegreesToRadians(anisotropy[axis.Name]) : Math.Log(anisotropy[axis.Name])
                    )
                ),
            ];

        /// <summary>
        /// Half a turn of the roll gives the same ellipsoid, and so does half a turn of the azimuth if the axes are level.
        /// </summary>
        private double Degrees(double radians, string name)
        {
            double degrees = double.RadiansToDegrees(radians);
            if (name != "azimuth")
                return Math.IEEERemainder(degrees, name == "roll" ? 180 : 360);
            bool isLevel =
                !free.Any(other => other is "dip" or "roll") && held.GetValueOrDefault("dip") == 0 && held.GetValueOrDefault("roll") == 0;
            double turn = isLevel ? 180 : 360;
            return (degrees % turn + turn) % turn;
        }
    }
}
