using MathNet.Numerics;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>
/// The distribution that a model's waves draw their wavenumbers from. Released tile URLs depend on every number and step here.
/// </summary>
internal abstract class Wavenumbers
{
    /// <summary>
    /// The shares of the variance beyond the shortest wave and the longest, which only very rough or very wide models have.
    /// </summary>
    public (double Finer, double Coarser) Unreached { get; private protected init; }

    public virtual double Bytes => 0;

    public static Wavenumbers Of(RadialModel model) =>
        model.Spectrum.RimPower is < 0 and double power ? new TowardsRim(power, model.Dimension) : new ByOctave(model);

    /// <summary>
    /// A function from a quantile to u = k·length, and to the spectrum's density there over this distribution's. It must be given rising
    /// quantiles.
    /// </summary>
    public abstract Func<double, (double U, double Weight)> Walk();

    /// <summary>Partly by energy and partly by octave, so that every zoom has waves of its own.</summary>
    private sealed class ByOctave : Wavenumbers
    {
        // Both are empirical. The eighth root of the energy per octave is nearly level over the octaves that matter, and fades beyond.
        private const double ShareByEnergy = 0.4,
            OctaveExponent = 0.125;

        // A smaller share of the variance that the cells miss is taken for the error of their quadrature, and not for further waves.
        private const double MinMissedShare = 1e-6;

        private readonly RadialModel _model;
        private readonly RadialMass _mass;
        private readonly double[] _probabilities;

        public ByOctave(RadialModel model)
        {
            (_model, _mass) = (model, new RadialMass(model, WaveSampler.OctavesAbove));
            double[] byOctave =
            [
                .. _mass.Cells.Select(cell =>
                    cell.Width / cell.Wavenumber * Math.Pow(cell.Share * cell.Wavenumber / cell.Width, OctaveExponent)
                ),
            ];
            double energy = _mass.Cells.Sum(cell => cell.Share),
                octaves = byOctave.Sum();
            _probabilities =
            [
                .. _mass.Cells.Select((cell, i) => ShareByEnergy * cell.Share / energy + (1 - ShareByEnergy) * byOctave[i] / octaves),
            ];
            if (1 - energy <= MinMissedShare)
                return;

            // The correlation at each end's wavelength says how the missing share is divided.
            double coarser = Math.Max(0, model.Correlation(1 / _mass.Cells[0].Wavenumber)),
                finer = Math.Max(double.Epsilon, 1 - model.Correlation(1 / _mass.Cells[^1].Wavenumber));
            Unreached = ((1 - energy) * (finer / (finer + coarser)), (1 - energy) * (coarser / (finer + coarser)));
        }

        /// <summary>For each cell, four numbers in a list that may be half empty, and a probability.</summary>
        public override double Bytes => 8.0 * (2 * 4 + 1) * _probabilities.Length;

        public override Func<double, (double U, double Weight)> Walk()
        {
            (int number, double below) = (0, 0);
            return quantile =>
            {
                while (number < _probabilities.Length - 1 && below + _probabilities[number] <= quantile)
                    below += _probabilities[number++];
                RadialMass.Cell cell = _mass.Cells[number];
                double stretch = _probabilities[number] > 0 ? cell.Width / _probabilities[number] : 0,
                    u = cell.From + Math.Min(cell.Width, (quantile - below) * stretch);
                return (u, _mass.Density(_model.Spectrum, u) * stretch);
            };
        }
    }

    /// <summary>
    /// As (1 − u)^p, for a spectrum (1 − u²)^p that is infinite on its rim. Any bounded density would leave unbounded weights.
    /// </summary>
    private sealed class TowardsRim(double power, int dimension) : Wavenumbers
    {
        private readonly double _total =
            Math.Exp(
                SpecialFunctions.GammaLn(dimension / 2.0)
                    + SpecialFunctions.GammaLn(power + 2)
                    - SpecialFunctions.GammaLn(dimension / 2.0 + power + 1)
            ) / 2;

        public override Func<double, (double U, double Weight)> Walk() =>
            quantile =>
            {
                double u = power == -1 ? 1 : 1 - Math.Pow(1 - quantile, 1 / (power + 1));
                return (u, Math.Pow(1 + u, power) * Math.Pow(u, dimension - 1) / _total);
            };
    }
}
