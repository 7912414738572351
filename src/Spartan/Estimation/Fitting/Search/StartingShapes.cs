using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// The anisotropies that a scan tries. A thin ellipse shows in the likelihood only when its direction is right to about its ratio,
/// in radians, so the thinner ones are tried in more directions.
/// </summary>
internal static class StartingShapes
{
    private static readonly (double Ratio, int Directions)[] Ellipses = [(0.4, 4), (0.12, 10), (0.03, 30)];

    private static readonly double[] LevelLayers = [0.3, 0.1, 0.03, 0.01, 0.003];

    // Each with the degrees from the vertical within which the layers' normal lies. Thin layers are seldom steep.
    private static readonly (double Ratio, int Directions, double MaxTilt)[] DippingLayers =
    [
        (0.25, 16, 90),
        (0.06, 100, 90),
        (0.02, 40, 20),
    ];

    private static readonly (double Ratio, int Directions) Rods = (0.2, 24);

    public static IEnumerable<Anisotropy> Of(int dimension) =>
        dimension == 2
            ? InThePlane(Ellipses, verticalRatio: 1)
            :
            [
                .. LevelLayers.Select(ratio => new Anisotropy(verticalRatio: ratio)),
                .. LevelLayers[..^2].SelectMany(ratio => InThePlane(Ellipses[..^1], ratio)),
                // A layer's normal is the third axis, which tilts from the vertical as the major axis dips.
                .. DippingLayers.SelectMany(layers =>
                    Cap(layers.Directions, layers.MaxTilt)
                        .Select(normal => new Anisotropy(normal.Azimuth, dip: normal.Tilt, verticalRatio: layers.Ratio))
                ),
                .. Cap(Rods.Directions, 90)
                    .Select(rod => new Anisotropy(rod.Azimuth, Rods.Ratio, dip: 90 - rod.Tilt, verticalRatio: Rods.Ratio)),
            ];

    private static IEnumerable<Anisotropy> InThePlane((double Ratio, int Directions)[] ellipses, double verticalRatio) =>
        from ellipse in ellipses
        from turn in Enumerable.Range(0, ellipse.Directions)
        select new Anisotropy(180.0 * turn / ellipse.Directions, ellipse.Ratio, verticalRatio: verticalRatio);

    /// <summary>Directions spread evenly over a cap about the vertical, on a spiral that turns by the golden angle.</summary>
    private static IEnumerable<(double Azimuth, double Tilt)> Cap(int count, double maxTilt)
    {
        const double GoldenAngle = 137.50776405003785;
        double depth = 1 - double.CosPi(maxTilt / 180);
        return Enumerable.Range(0, count).Select(i => (i * GoldenAngle % 360, 180 * double.AcosPi(1 - depth * (i + 0.5) / count)));
    }
}
