namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// A map projection's formulas. They take radians, with longitude counted from the central meridian, and give metres before the
/// false easting and northing are added. A point that has no image gives a result that is not finite.
/// </summary>
internal abstract class Projection
{
    public abstract (double X, double Y) Forward(double longitude, double latitude);

    public abstract (double Longitude, double Latitude) Inverse(double x, double y);

    /// <summary>Inverts the forward formulas by Newton's method, from a latitude on the central meridian.</summary>
    protected (double Longitude, double Latitude) SolveForward(double x, double y, double latitude)
    {
        // Points in an area of use take under 10 steps. The increment is 0.6 m on the ground, and the tolerance is in metres.
        const int MaxSteps = 30;
        const double Increment = 1e-7,
            Tolerance = 1e-5;
        double longitude = 0;
        for (int step = 0; step < MaxSteps; step++)
        {
            (double X, double Y) at = Forward(longitude, latitude);
            (double dx, double dy) = (x - at.X, y - at.Y);
            if (double.Hypot(dx, dy) < Tolerance && Math.Abs(longitude) <= Math.PI)
                return (longitude, latitude);

            (double X, double Y) east = Forward(longitude + Increment, latitude),
                north = Forward(longitude, latitude + Increment);
            (east, north) = ((east.X - at.X, east.Y - at.Y), (north.X - at.X, north.Y - at.Y));
            double determinant = (east.X * north.Y - north.X * east.Y) / Increment;
            longitude += (dx * north.Y - dy * north.X) / determinant;
            latitude += (dy * east.X - dx * east.Y) / determinant;
        }

        return (double.NaN, double.NaN);
    }
}
