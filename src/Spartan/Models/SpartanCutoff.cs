using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// The Spartan correlation and moments with a cutoff, right to about 1e-12. In general they are quadratures along the real axis.
/// At long lags in 1 to 3 dimensions the path is turned up from the cutoff into the complex plane, where the wave decays:
/// six Gauss-Laguerre points and the poles' closed form then replace hundreds of nodes.
/// </summary>
internal sealed class SpartanCutoff
{
    // The path must stay this many decay lengths from any singularity; the rule's error is then (6!)²/40¹², or 3e-14.
    private const double MinClearance = 40;

    private static readonly (double Node, double Weight)[] Laguerre =
    [
        (0.2228466041792607, 0.4589646739499636),
        (1.188932101672623, 0.4170008307721210),
        (2.992736326059314, 0.1133733820740450),
        (5.775143569104511, 1.039919745314907e-2),
        (9.837467418382590, 2.610172028149321e-4),
        (15.98287398060170, 8.985479064296212e-7),
    ];

    private readonly SpartanPolynomial _polynomial;
    private readonly int _dimension;
    private readonly double _cutoff,
        _mass,
        _turnsFrom = double.PositiveInfinity,
        _poleShare;
    private readonly Complex[] _poles;
    private readonly RadialTransform _transform;

    public SpartanCutoff(SpartanPolynomial polynomial, int dimension, double cutoff)
    {
        (_polynomial, _dimension, _cutoff, _poles) = (polynomial, dimension, cutoff, polynomial.Poles);
        _transform = new RadialTransform(dimension, u => ScaledMass(u, 0), [.. Panels(0)]);
        _mass = _transform.At(0);
        if (dimension > 3)
            return;
        _turnsFrom = MinClearance / Math.Min(cutoff, _poles.Min(pole => Complex.Abs(pole - cutoff)));
        _poleShare = _poles[0].Real < cutoff ? SpartanClosedForms.Moment(polynomial, dimension, 0) / Math.Exp(LogMoment(0)) : 0;
    }

    // The correlation falls at least as 1/(u_c·h), so it is 0 long before the panels grow too many.
    public double Correlation(double h) =>
        h * _cutoff > 1e30 ? 0
        : h < _turnsFrom ? _transform.At(h) / _mass
        : AtLongLag(h);

    public double LogMoment(double alpha)
    {
        GaussLegendre rule = GaussLegendre.OfOrder(16);
        double scaled = alpha == 0 ? _mass : Panels(alpha).Sum(panel => rule.Integrate(u => ScaledMass(u, alpha), panel.From, panel.To));
        return Math.Log(scaled) + (_dimension + 2 * alpha - 1) * Math.Log(_cutoff);
    }

    private double AtLongLag(double h)
    {
        Complex edge = 0;
        foreach ((double node, double weight) in Laguerre)
        {
            Complex u = new(_cutoff, node / h),
                ring = (u - 1) * (u + 1),
                relative = u / _cutoff;
            Complex power =
                _dimension == 1 ? 1
                : _dimension == 2 ? relative
                : relative * relative;
            edge +=
                weight * power / (ring * ring + (2 + _polynomial.Eta1) * u * u) * Bessel.NormalisedEnvelope(_dimension / 2.0 - 1, u * h);
        }

        double fromPoles = _poleShare == 0 ? 0 : _poleShare * SpartanClosedForms.Correlation(_polynomial, _dimension, h);
        return fromPoles + (edge * Complex.FromPolarCoordinates(1, _cutoff * h)).Imaginary / (h * _mass);
    }

    private double ScaledMass(double u, double alpha) => Math.Pow(u / _cutoff, _dimension + 2 * alpha - 1) / _polynomial.At(u);

    /// <summary>Panels clear of the poles, on which u^(d + 2α − 1) is nearly a polynomial of low degree or is negligible.</summary>
    private IEnumerable<(double From, double To)> Panels(double alpha) => GaussLegendre.Panels(0, _cutoff, (from, to) =>
        {
            bool negligible =
                Math.Pow(to / Math.Min(_cutoff, _poles[0].Magnitude), _dimension) < 1e-15
                || (_dimension > 5 && Math.Pow(to / _cutoff, _dimension - 5) < 1e-30);
            bool powerResolved = from == 0 ? alpha == 0 && _dimension <= 5 : _dimension * Math.Log(to / from) <= 4;
            return negligible || (powerResolved && GaussLegendre.Clearance(from, to, _poles) >= 5);
        });
}
