using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The line through a band along one axis, from its middle to the rim, at a given distance from the origin in the earlier (outer)
/// axes; and a composite Gauss-Legendre rule on it. Panels shrink towards the spectrum's poles, and hold enough nodes for the longest
/// lag. A band that ends abruptly takes u = length·sin t on all but its last axis, which removes the square root at the rim.
/// </summary>
internal sealed class BandSection
{
    // In t, the volume of the inner sections times a quartic spectrum is itself a wave, of frequency up to this.
    private const double VolumeFrequency = 7;

    // A section that rounding has put on the rim keeps this share of the squared radius, so that its length is not 0.
    private const double MinSquaredLength = 1e-30;

    // The share of a ring's phase that counts. Empirical.
    private const double RingPhaseShare = 0.7;

    private readonly BandQuadrature _quadrature;
    private readonly double _outerSquared,
        _length,
        _longestLag,
        _longestInnerLag;
    private readonly bool _bySine;
    private readonly Complex[] _singularities;

    public BandSection(BandQuadrature quadrature, int axis, double outerSquared)
    {
        SpectralBand band = quadrature.Band;
        (_quadrature, _outerSquared) = (quadrature, outerSquared);
        _length = Math.Sqrt(Math.Max(band.End * band.End - outerSquared, MinSquaredLength * outerSquared));
        _bySine = axis < quadrature.Dimension - 1 && band.End == quadrature.Spectrum.Cutoff;
        _longestLag = (_bySine ? quadrature.LongestLagFrom(axis) : quadrature.LongestLagAlong(axis)) + band.Range;
        _longestInnerLag = quadrature.LongestLagFrom(axis + 1);
        _singularities = Array.ConvertAll(quadrature.Spectrum.Poles, pole =>
            _bySine ? Complex.Asin(Crossing(pole, 0) / _length) : Crossing(pole, 0)
        );
    }

    public double CountNodes(CancellationToken cancellation) => Panels(cancellation).Sum(panel => (double)panel.Points);

    public (double[] Nodes, double[] Weights) Nodes(CancellationToken cancellation)
    {
        List<double> nodes = [],
            weights = [];
        foreach ((double from, double to, int points) in Panels(cancellation))
        {
            GaussLegendre rule = GaussLegendre.OfOrder(points);
            for (int i = 0; i < points; i++)
            {
                double half = (to - from) / 2,
                    t = from + half * (1 + rule.Nodes[i]);
                nodes.Add(At(t));
                weights.Add(half * rule.Weights[i] * (_bySine ? _length * Math.Cos(t) : 1));
            }
        }

        return ([.. nodes], [.. weights]);
    }

    private IEnumerable<(double From, double To, int Points)> Panels(CancellationToken cancellation) =>
        OscillatoryPanels.Of(_bySine ? Math.PI / 2 : _length, Phase, _singularities, _quadrature.Band.Accuracy, cancellation);

    private double At(double t) => _bySine ? _length * Math.Sin(t) : t;

    /// <summary>Where the remaining axes meet a pole, from a place on this section.</summary>
    private Complex Crossing(Complex pole, double node) => Complex.Sqrt(pole * pole - _outerSquared - node * node);

    /// <summary>The radians by which the integrand turns in half a panel, at the longest lag.</summary>
    private double Phase(double from, double to)
    {
        double first = At(from),
            last = At(to),
            ripple = _quadrature.Spectrum.Ripple?.Invoke(Math.Sqrt(_outerSquared + first * first)) ?? 0;
        double phase = (to - from) / 2 * (_bySine ? (_longestLag + ripple) * _length + VolumeFrequency : _longestLag + ripple);
        foreach (Complex pole in _quadrature.Spectrum.Poles)
        {
            // A pole near the real axis is a ring in the spectrum. The inner integral oscillates as the way to the ring shortens.
            if (pole.Real > pole.Imaginary)
                phase += RingPhaseShare * _longestInnerLag * (Crossing(pole, first).Real - Crossing(pole, last).Real);
        }

        return phase;
    }
}
