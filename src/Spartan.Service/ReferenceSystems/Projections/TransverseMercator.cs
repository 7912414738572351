using System.Numerics;
using static System.Math;

namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// By the series of Krüger (1912) in the third flattening n, as Karney (2011) arranges them. Four terms are good to a millimetre
/// within 4,000 km of the central meridian, so a UTM zone may be used far beyond its 6°.
/// </summary>
internal sealed class TransverseMercator : Projection
{
    // The series diverge toward the equator's point at 90° from the central meridian. PROJ gives up at this easting, in radii.
    private const double MaxEasting = 2.623395162778;

    private readonly Ellipsoid _ellipsoid;
    private readonly double _radius;
    private readonly double _originNorthing;
    private readonly double[] _fromSphere;
    private readonly double[] _toSphere;

    public TransverseMercator(Ellipsoid ellipsoid, double originLatitude, double scale)
    {
        double n = ellipsoid.Flattening / (2 - ellipsoid.Flattening),
            n2 = n * n,
            n3 = n2 * n,
            n4 = n2 * n2;
        _ellipsoid = ellipsoid;
        _radius = scale * ellipsoid.SemiMajorAxis / (1 + n) * (1 + n2 / 4 + n4 / 64);
        _fromSphere =
        [
            n / 2 - 2 * n2 / 3 + 5 * n3 / 16 + 41 * n4 / 180,
            13 * n2 / 48 - 3 * n3 / 5 + 557 * n4 / 1440,
            61 * n3 / 240 - 103 * n4 / 140,
            49561 * n4 / 161280,
        ];
        _toSphere =
        [
            -n / 2 + 2 * n2 / 3 - 37 * n3 / 96 + n4 / 360,
            -n2 / 48 - n3 / 15 + 437 * n4 / 1440,
            -17 * n3 / 480 + 37 * n4 / 840,
            -4397 * n4 / 161280,
        ];
        _originNorthing = Forward(0, originLatitude).Y;
    }

    public override (double X, double Y) Forward(double longitude, double latitude)
    {
        double conformalTangent = Sinh(_ellipsoid.IsometricLatitude(latitude));
        (double sin, double cos) = SinCos(longitude);
        Complex plane = AddSines(_fromSphere, new Complex(Atan2(conformalTangent, cos), Asinh(sin / double.Hypot(conformalTangent, cos))));
        return Abs(plane.Imaginary) <= MaxEasting
            ? (_radius * plane.Imaginary, _radius * plane.Real - _originNorthing)
            : (double.NaN, double.NaN);
    }

    public override (double Longitude, double Latitude) Inverse(double x, double y)
    {
        Complex plane = new Complex(y + _originNorthing, x) / _radius;
        if (Abs(plane.Imaginary) > MaxEasting || Abs(plane.Real) > PI)
            return (double.NaN, double.NaN);
        Complex sphere = AddSines(_toSphere, plane);
        (double sin, double cos) = SinCos(sphere.Real);
        double sinh = Sinh(sphere.Imaginary);
        return (Atan2(sinh, cos), _ellipsoid.FromIsometricLatitude(Asinh(sin / double.Hypot(sinh, cos))));
    }

    /// <summary>ζ + Σ cⱼ sin 2jζ, by Clenshaw's recurrence.</summary>
    private static Complex AddSines(double[] coefficients, Complex zeta)
    {
        Complex twiceCosine = 2 * Complex.Cos(2 * zeta),
            sum = 0,
            previous = 0;
        for (int term = coefficients.Length - 1; term >= 0; term--)
            (sum, previous) = (coefficients[term] + twiceCosine * sum - previous, sum);
        return zeta + sum * Complex.Sin(2 * zeta);
    }
}
