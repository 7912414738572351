using Spartan.Numerics;

namespace Spartan.Models;

/// <summary>
/// How a model's variance is spread over wavenumber: cells in u = k·length, a dozen or more to an octave, each with its share.
/// </summary>
internal sealed class RadialMass
{
    private const int Order = 12,
        OctavesBelow = 24;

    private readonly int _dimension;
    private readonly double _logTotal;

    /// <summary>Covers the spectrum up to a number of octaves above its finest scale.</summary>
    public RadialMass(RadialModel model, int octavesAbove)
    {
        (_dimension, _logTotal) = (model.Dimension, model.LogMoment(0));
        RadialSpectrum spectrum = model.SpectrumWithin(0);
        double[] scales = [.. spectrum.Poles.Select(pole => pole.Magnitude).DefaultIfEmpty(spectrum.Cutoff)];
        double bottom = Math.ScaleB(Math.Min(scales.Min(), spectrum.Cutoff), -OctavesBelow);
        double cutoff = double.IsFinite(spectrum.Cutoff) ? spectrum.Cutoff : Math.ScaleB(scales.Max(), octavesAbove);
        bool Resolves(double from, double to) =>
            to <= bottom
            || (
                from > 0
                && _dimension * Math.Log(to / from) <= 7
                && GaussLegendre.Clearance(from, to, spectrum.Poles) >= 3
                && (spectrum.Ripple?.Invoke(from) ?? 0) * (to - from) <= 21
            );

        GaussLegendre rule = GaussLegendre.OfOrder(Order);
        foreach ((double from, double to) in GaussLegendre.Panels(0, cutoff, Resolves))
        {
            // Gauss nodes interlace with the running sums of their weights, so each node has a cell of its own.
            double half = (to - from) / 2,
                edge = from;
            for (int i = 0; i < Order; edge += half * rule.Weights[i++])
            {
                double u = from + half * (1 + rule.Nodes[i]),
                    width = half * rule.Weights[i];
                Cells.Add(new Cell(edge, width, u, width * Density(spectrum, u)));
            }
        }
    }

    public List<Cell> Cells { get; } = [];

    /// <summary>The share of the variance per unit of u.</summary>
    public double Density(RadialSpectrum spectrum, double u) =>
        Math.Exp((_dimension == 1 ? 0 : (_dimension - 1) * Math.Log(u)) + spectrum.LogShapeAt(u) - _logTotal);

    /// <summary>
    /// A cell's part of 1 − ρ(h). Past a few turns a cell cannot follow the wave, whose mean is 0, so the wave is faded out.
    /// </summary>
    public double Semivariance(Cell cell, double h)
    {
        double z = cell.Wavenumber * h,
            fade = Math.Exp(-Math.Pow(z / 16, 8));
        return cell.Share * (z > 32 ? 1 : fade * Bessel.OneMinusNormalisedJ(_dimension / 2.0 - 1, z) + (1 - fade));
    }

    public readonly record struct Cell(double From, double Width, double Wavenumber, double Share);
}
