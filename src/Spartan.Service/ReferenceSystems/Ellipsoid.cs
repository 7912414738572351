using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>A figure of the Earth, with the auxiliary latitudes of Snyder (1987, chapter 3). Angles are in radians.</summary>
/// <param name="SemiMajorAxis">In metres.</param>
/// <param name="InverseFlattening">0 for a sphere.</param>
internal sealed record Ellipsoid(double SemiMajorAxis, double InverseFlattening)
{
    // Each pass gains a factor of e², under 1/140, so these reach a micrometre from a start that is 20 km off.
    private const int LatitudePasses = 5;

    // Six micrometres on the ground, which allows for the rounding of 90° into radians.
    private const double PoleTolerance = 1e-12;

    public double Flattening { get; } = InverseFlattening == 0 ? 0 : 1 / InverseFlattening;

    public double EccentricitySquared => Flattening * (2 - Flattening);

    /// <summary>The radius of the sphere that has the same area.</summary>
    public double AuthalicRadius => SemiMajorAxis * Sqrt(ZoneArea(1) / 2);

    private double Eccentricity => Sqrt(EccentricitySquared);

    public double PrimeVerticalRadius(double latitude) => SemiMajorAxis / Sqrt(1 - EccentricitySquared * Sin(latitude) * Sin(latitude));

    public double ParallelRadius(double latitude) => PrimeVerticalRadius(latitude) * Cos(latitude);

    /// <summary>Infinite at the poles.</summary>
    public double IsometricLatitude(double latitude) =>
        Abs(latitude) > PI / 2 - PoleTolerance
            ? latitude * double.PositiveInfinity
            : Asinh(Tan(latitude)) - Eccentricity * Atanh(Eccentricity * Sin(latitude));

    public double FromIsometricLatitude(double isometric)
    {
        double spherical = isometric;
        for (int pass = 0; pass < LatitudePasses; pass++)
            spherical = isometric + Eccentricity * Atanh(Eccentricity * Tanh(spherical));
        return Atan(Sinh(spherical));
    }

    public double AuthalicSine(double latitude) => Clamp(ZoneArea(Sin(latitude)) / ZoneArea(1), -1, 1);

    /// <summary>By Snyder's series 3-18, which is good to 2 mm. NaN beyond the poles.</summary>
    public double FromAuthalicSine(double sine)
    {
        // A pole's coordinate, rounded to a millimetre, can lie this far beyond the pole.
        const double Rounding = 1e-9;
        double authalic = Asin(Abs(sine) < 1 + Rounding ? Clamp(sine, -1, 1) : sine),
            e2 = EccentricitySquared;
        return authalic
            + e2 * (1.0 / 3 + e2 * (31.0 / 180 + e2 * 517 / 5040)) * Sin(2 * authalic)
            + e2 * e2 * (23.0 / 360 + e2 * 251 / 3780) * Sin(4 * authalic)
            + e2 * e2 * e2 * 761 / 45360 * Sin(6 * authalic);
    }

    /// <summary>Of a point at zero height.</summary>
    public (double X, double Y, double Z) ToGeocentric(double longitude, double latitude)
    {
        double radius = PrimeVerticalRadius(latitude),
            fromAxis = radius * Cos(latitude);
        return (fromAxis * Cos(longitude), fromAxis * Sin(longitude), radius * (1 - EccentricitySquared) * Sin(latitude));
    }

    /// <summary>By one step of Bowring (1976), which is good to a micrometre near the surface.</summary>
    public (double Longitude, double Latitude) FromGeocentric(double x, double y, double z)
    {
        double fromAxis = double.Hypot(x, y),
            focalTerm = EccentricitySquared * SemiMajorAxis;
        (double sin, double cos) = SinCos(Atan2(z, fromAxis * (1 - Flattening)));
        return (Atan2(y, x), Atan2(z + focalTerm / (1 - Flattening) * sin * sin * sin, fromAxis - focalTerm * cos * cos * cos));
    }

    /// <summary>Snyder's q: the area between the equator and the parallel with this sine, in units of πa².</summary>
    private double ZoneArea(double sine) =>
        Flattening == 0
            ? 2 * sine
            : (1 - EccentricitySquared) * (sine / (1 - EccentricitySquared * sine * sine) + Atanh(Eccentricity * sine) / Eccentricity);
}
