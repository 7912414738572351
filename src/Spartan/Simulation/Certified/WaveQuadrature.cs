using System.Numerics;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Chooses plane waves that integrate a band of a spectrum. The rule is nested: Gauss nodes in u_x; for each, nodes along its
/// chord of the band in u_y; and so on. Panels shrink towards the spectrum's poles, and hold enough nodes for the longest lag.
/// A band that ends abruptly takes u = chord·sin t on its outer axes, which removes the square root at the rim.
/// </summary>
internal sealed class WaveQuadrature
{
    // Radians in half a panel; with the points that a pole can add, this stays within the largest Gauss rule.
    private const double MaxPhase = 200;

    private readonly RadialModel _model;
    private readonly WaveBand _band;
    private readonly double[] _extents;
    private readonly double _digits,
        _logScale;

    public WaveQuadrature(RadialModel model, WaveBand band, Grid grid, Extent lags)
    {
        (_model, _band, _digits) = (model, band, -Math.Log(band.Accuracy));
        _extents =
        [
            .. Enumerable
                .Range(0, model.Dimension)
                .Select(row =>
                    Enumerable
                        .Range(row, model.Dimension - row)
                        .Sum(axis => Math.Abs(model.Metric[row, axis]) * grid.Step(axis) * (lags[axis] - 1)) / model.Length
                ),
        ];
        Spectrum = model.SpectrumWithin(InnerExtent(-1) + band.Range);
        _logScale = Math.Log(model.Variance) + model.Dimension * Math.Log(2) - model.LogSphereArea - model.LogMoment(0);
    }

    public RadialSpectrum Spectrum { get; }

    /// <summary>The nodes on the longest chord of an axis, or infinity if they are far too many to list.</summary>
    public double CountAlong(int axis) =>
        _band.Cutoff * (InnerExtent(axis - 1) + _band.Range) < 1e8
            ? new Chord(this, axis, 0).Panels().Sum(panel => (double)panel.Points)
            : double.PositiveInfinity;

    public WaveRule Build(CancellationToken cancellation) => Build(0, 0, 1, cancellation);

    private double InnerExtent(int axis) => Math.Sqrt(_extents.Skip(axis + 1).Sum(extent => extent * extent));

    private WaveRule Build(int axis, double outerSquared, double outerWeight, CancellationToken cancellation)
    {
        (double[] nodes, double[] weights) = new Chord(this, axis, outerSquared).Nodes();
        double[] frequencies = Array.ConvertAll(nodes, node => node / (2 * Math.PI * _model.Length));
        if (axis == _model.Dimension - 1)
        {
            for (int i = 0; i < nodes.Length; i++)
            {
                double u = Math.Min(_band.Cutoff, Math.Sqrt(outerSquared + nodes[i] * nodes[i]));
                weights[i] *= outerWeight * Math.Exp(_logScale + Spectrum.LogShapeAt(u)) * _band.Share(u);
            }

            return new WaveRule(frequencies, weights);
        }

        var inner = new WaveRule[nodes.Length];
        Cores.For(
            nodes.Length,
            i => inner[i] = Build(axis + 1, outerSquared + nodes[i] * nodes[i], outerWeight * weights[i], cancellation),
            cancellation
        );
        return new WaveRule(frequencies, inner);
    }

    /// <summary>The half chord along one axis, at a given distance from the origin in the outer axes.</summary>
    private sealed class Chord
    {
        private readonly WaveQuadrature _owner;
        private readonly double _outerSquared,
            _length,
            _extent,
            _innerExtent;
        private readonly bool _bySine;
        private readonly Complex[] _singularities;

        public Chord(WaveQuadrature owner, int axis, double outerSquared)
        {
            (_owner, _outerSquared, _innerExtent) = (owner, outerSquared, owner.InnerExtent(axis));
            _length = Math.Sqrt(Math.Max(owner._band.Cutoff * owner._band.Cutoff - outerSquared, 1e-30 * outerSquared));
            _bySine = axis < owner._model.Dimension - 1 && owner._band.Cutoff == owner.Spectrum.Cutoff;
            _extent = (_bySine ? owner.InnerExtent(axis - 1) : owner._extents[axis]) + owner._band.Range;
            _singularities = Array.ConvertAll(owner.Spectrum.Poles, pole =>
                _bySine ? Complex.Asin(Crossing(pole, 0) / _length) : Crossing(pole, 0)
            );
        }

        public IEnumerable<(double From, double To, int Points)> Panels() =>
            GaussLegendre
                .Panels(0, _bySine ? Math.PI / 2 : _length, (from, to) =>
                    Phase(from, to) <= MaxPhase && GaussLegendre.Clearance(from, to, _singularities) >= 2.2
                )
                .Select(panel => (panel.From, panel.To, Points(panel.From, panel.To)));

        public (double[] Nodes, double[] Weights) Nodes()
        {
            List<double> nodes = [],
                weights = [];
            foreach ((double from, double to, int points) in Panels())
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

        private double At(double t) => _bySine ? _length * Math.Sin(t) : t;

        /// <summary>Where the remaining axes meet a pole, from a place on this chord.</summary>
        private Complex Crossing(Complex pole, double node) => Complex.Sqrt(pole * pole - _outerSquared - node * node);

        /// <summary>The radians by which the integrand turns in half a panel, at the longest lag.</summary>
        private double Phase(double from, double to)
        {
            double first = At(from),
                last = At(to),
                ripple = _owner.Spectrum.Ripple?.Invoke(Math.Sqrt(_outerSquared + first * first)) ?? 0;
            // In t, the volume of the inner chords times a quartic spectrum is itself a wave, of frequency up to 7.
            double phase = (to - from) / 2 * (_bySine ? (_extent + ripple) * _length + 7 : _extent + ripple);
            // A ring in the spectrum makes the inner integral oscillate as the ring's own chord shortens.
            foreach (Complex pole in _owner.Spectrum.Poles)
                phase += pole.Real > pole.Imaginary ? 0.7 * _innerExtent * (Crossing(pole, first).Real - Crossing(pole, last).Real) : 0;
            return phase;
        }

        // An n-point rule's error on e^(iωx) is about J_2n(ω), which falls off past 2n = ω as an Airy function.
        private int Points(double from, double to)
        {
            double phase = Phase(from, to),
                forPoles = _owner._digits / (2 * Math.Log(GaussLegendre.Clearance(from, to, _singularities)));
            double forPhase = (phase + Math.Pow(1.06 * _owner._digits, 2.0 / 3) * Math.Cbrt(phase)) / 2;
            return (int)Math.Min(GaussLegendre.MaxOrder, Math.Max(forPoles + 0.6 * phase, forPhase) + (_singularities.Length == 0 ? 4 : 2));
        }
    }
}
