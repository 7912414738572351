using System.Numerics.Tensors;

namespace Spartan.Geometry;

/// <summary>Geometric anisotropy in 2 or 3 dimensions, with the conventions of gstat's <c>anis</c>.</summary>
public sealed record Anisotropy
{
    /// <summary>Describes the ellipse or ellipsoid of equal covariance.</summary>
    /// <param name="azimuth">The direction of the major axis, in degrees clockwise from north (+y).</param>
    /// <param name="ratio">The minor length over the major, at most 1.</param>
    /// <param name="dip">In 3-D, the degrees by which the major axis rises from the horizontal.</param>
    /// <param name="roll">In 3-D, the degrees by which the other two axes turn about the major one.</param>
    /// <param name="verticalRatio">In 3-D, the third length over the major, at most 1.</param>
    public Anisotropy(double azimuth = 0, double ratio = 1, double dip = 0, double roll = 0, double verticalRatio = 1)
    {
        Azimuth = Require.Between(azimuth, -360, 360, nameof(azimuth));
        Ratio = Require.Between(ratio, MinRatio, 1, nameof(ratio));
        Dip = Require.Between(dip, -360, 360, nameof(dip));
        Roll = Require.Between(roll, -360, 360, nameof(roll));
        VerticalRatio = Require.Between(verticalRatio, MinRatio, 1, nameof(verticalRatio));
    }

    /// <summary>The smallest ratio of a minor length to the major one.</summary>
    public static double MinRatio => 1e-6;

    /// <summary>The direction of the major axis, in degrees clockwise from north (+y).</summary>
    public double Azimuth { get; }

    /// <summary>The minor length over the major.</summary>
    public double Ratio { get; }

    /// <summary>The degrees by which the major axis rises from the horizontal.</summary>
    public double Dip { get; }

    /// <summary>The degrees by which the other two axes turn about the major one.</summary>
    public double Roll { get; }

    /// <summary>The third length over the major.</summary>
    public double VerticalRatio { get; }

    /// <summary>The constructor's parameters; the first two are those of the plane.</summary>
    internal static string[] ParameterNames { get; } = ["azimuth", "ratio", "dip", "roll", "verticalRatio"];

    /// <summary>The parameters that an anisotropy has in this dimension.</summary>
    internal static string[] NamesIn(int dimension) => dimension == 2 ? ParameterNames[..2] : ParameterNames;

    internal bool IsIsotropic => Ratio == 1 && VerticalRatio == 1;

    internal double this[string name] => ((double[])[Azimuth, Ratio, Dip, Roll, VerticalRatio])[Array.IndexOf(ParameterNames, name)];

    internal static bool IsAngle(string name) => name is "azimuth" or "dip" or "roll";

    /// <summary>
    /// The ellipse or ellipsoid that has these axes, which are unit vectors in any order. Its azimuth is from 0 to 180. Of the two
    /// shorter axes, the steeper is the third, so that layered ground shows in <see cref="VerticalRatio"/>.
    /// </summary>
    internal static Anisotropy OfAxes(IEnumerable<(double[] Direction, double Length)> axes)
    {
        (double[] Direction, double Length)[] sorted = [.. axes.OrderByDescending(axis => axis.Length)];
        double[] major = [.. sorted[0].Direction, 0];
        if (major[0] < 0 || (major[0] == 0 && major[1] < 0))
            major = Array.ConvertAll(major, component => -component);
        double azimuth = 180 * double.Atan2Pi(Math.Abs(major[0]), major[1]);
        double RatioOf(int axis) => Math.Max(MinRatio, sorted[axis].Length / sorted[0].Length);
        if (sorted.Length == 2)
            return new Anisotropy(azimuth, RatioOf(1));

        double dip = 180 * double.Atan2Pi(major[2], double.Hypot(major[0], major[1]));
        double[][] unrolled = new Anisotropy(azimuth, dip: dip).Axes();
        double Along(int axis) => TensorPrimitives.Dot<double>(sorted[1].Direction, unrolled[axis]);
        return Math.Abs(Along(1)) >= Math.Abs(Along(2))
            ? new Anisotropy(azimuth, RatioOf(1), dip, 180 * double.AtanPi(Along(2) / Along(1)), RatioOf(2))
            : new Anisotropy(azimuth, RatioOf(2), dip, -180 * double.AtanPi(Along(1) / Along(2)), RatioOf(1));
    }

    /// <summary>The anisotropy with these values by name, or null if there are none.</summary>
    internal static Anisotropy? Of(IReadOnlyDictionary<string, double> values) =>
        values.Count == 0
            ? null
            : new(
                values.GetValueOrDefault("azimuth"),
                values.GetValueOrDefault("ratio", 1),
                values.GetValueOrDefault("dip"),
                values.GetValueOrDefault("roll"),
                values.GetValueOrDefault("verticalRatio", 1)
            );

    /// <summary>The unit vectors of the major, minor and third axes. Right angles are exact, so an aligned model has no shear.</summary>
    internal double[][] Axes()
    {
        (double cosA, double sinA) = double.SinCosPi(Azimuth / 180);
        (double sinB, double cosB) = double.SinCosPi(-Dip / 180);
        (double sinT, double cosT) = double.SinCosPi(Roll / 180);
        return
        [
            [cosB * cosA, cosB * sinA, -sinB],
            [-cosT * sinA + sinT * sinB * cosA, cosT * cosA + sinT * sinB * sinA, sinT * cosB],
            [sinT * sinA + cosT * sinB * cosA, -sinT * cosA + cosT * sinB * sinA, cosT * cosB],
        ];
    }

    /// <summary>The major axis over the geometric mean of all the axes.</summary>
    internal double Stretch(int dimension) => Math.Pow(Ratio * VerticalRatio, -1.0 / dimension);

    internal void CheckFits(int dimension)
    {
        if (dimension is not (2 or 3))
            throw Require.Invalid("anisotropy", Invariant($"needs dimension 2 or 3, but dimension is {dimension}"));
        if (dimension == 2 && (Dip != 0 || Roll != 0 || VerticalRatio != 1))
            throw Require.Invalid("anisotropy", "can have dip, roll and verticalRatio only when dimension is 3");
    }
}
