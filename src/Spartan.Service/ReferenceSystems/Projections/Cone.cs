using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>The plane of a conic projection, on which parallels are arcs about the apex and meridians are rays from it.</summary>
/// <param name="Constant">The angle between two rays over that between their meridians; negative if the apex is to the south.</param>
/// <param name="OriginRadius">From the apex to the origin. Every radius has the sign of the constant.</param>
internal readonly record struct Cone(double Constant, double OriginRadius)
{
    public (double X, double Y) ToPlane(double longitude, double radius) =>
        (radius * Sin(Constant * longitude), OriginRadius - radius * Cos(Constant * longitude));

    /// <summary>Both are NaN in the wedge that the unrolled cone leaves open.</summary>
    public (double Longitude, double Radius) FromPlane(double x, double y)
    {
        int sign = Sign(Constant);
        double longitude = Atan2(sign * x, sign * (OriginRadius - y)) / Constant;
        return Abs(longitude) <= PI + 1e-9 ? (longitude, sign * double.Hypot(x, OriginRadius - y)) : (double.NaN, double.NaN);
    }
}
