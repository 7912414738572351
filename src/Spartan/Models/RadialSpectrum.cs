using System.Numerics;

namespace Spartan.Models;

/// <summary>The shape of a spectral density in u = k·length, which is 1 at u = 0, with what a quadrature must know to resolve it.</summary>
/// <param name="LogShape">The logarithm of the shape, up to <paramref name="Cutoff"/>.</param>
/// <param name="Poles">The singularities of the shape in the first quadrant of complex u; they set the scales that it varies on.</param>
/// <param name="Ripple">The radians per unit of u at which the shape varies near u, beyond what its poles explain.</param>
/// <param name="Cutoff">Where the spectrum ends.</param>
internal sealed record RadialSpectrum(
    Func<double, double> LogShape,
    Complex[] Poles,
    Func<double, double>? Ripple = null,
    double Cutoff = double.PositiveInfinity
)
{
    public double LogShapeAt(double u) => u <= Cutoff && u < 1e150 ? LogShape(u) : double.NegativeInfinity;
}
