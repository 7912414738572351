using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>By Šavrič, Patterson and Jenny (2019). The northing is a polynomial in a parametric latitude θ.</summary>
internal sealed class EqualEarth(Ellipsoid ellipsoid) : Projection
{
    private const double A1 = 1.340264,
        A2 = -0.081106,
        A3 = 0.000893,
        A4 = 0.003796;

    // The polynomial is nearly linear between the poles, so these reach rounding error.
    private const int NewtonSteps = 6;

    private static readonly double SineAtPole = Sqrt(3) / 2;

    private readonly double _radius = ellipsoid.AuthalicRadius;

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        double theta = Asin(SineAtPole * ellipsoid.AuthalicSine(latitude));
        return (_radius * longitude * EastingPerRadian(theta), _radius * Northing(theta));
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        double theta = y / _radius / A1;
        if (Abs(theta) > PI / 3)
            return (double.NaN, double.NaN);
        for (int step = 0; step < NewtonSteps; step++)
            theta -= (Northing(theta) - y / _radius) / Slope(theta);
        return (x / _radius / EastingPerRadian(theta), ellipsoid.FromAuthalicSine(Sin(theta) / SineAtPole));
    }

    private static double Northing(double theta) => A1 * theta + A2 * Pow(theta, 3) + A3 * Pow(theta, 7) + A4 * Pow(theta, 9);

    private static double Slope(double theta) => A1 + 3 * A2 * theta * theta + 7 * A3 * Pow(theta, 6) + 9 * A4 * Pow(theta, 8);

    private static double EastingPerRadian(double theta) => Cos(theta) / (SineAtPole * Slope(theta));
}
