using System.Numerics.Tensors;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Draws the waves of one unbounded realisation of a radial model. Wavenumbers are stratified, partly by energy and partly by
/// octave, so that every zoom has waves of its own; importance weights keep the ensemble covariance exact. Directions follow a
/// randomly turned golden sequence. Released tile URLs depend on every number and step here.
/// </summary>
internal sealed unsafe class WaveSampler
{
    public const int WaveCount = 4096;

    /// <summary>Waves stop this many octaves above the model's finest scale; what is finer is white noise to any user.</summary>
    public const int OctavesAbove = 30;

    private const double ShareByEnergy = 0.4,
        OctaveExponent = 0.125;

    private readonly RadialModel _model;
    private readonly RadialMass _mass;
    private readonly double[] _probabilities;

    public WaveSampler(RadialModel model)
    {
        (_model, _mass) = (model, new RadialMass(model, OctavesAbove));
        // The eighth root of the energy per octave is nearly level over the octaves that matter, and fades beyond them.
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
        FinerVariance = 1 - energy > 1e-6 ? (1 - energy) * model.Variance : 0;
    }

    /// <summary>The variance beyond the last wave, which matters only for very rough models.</summary>
    public double FinerVariance { get; }

    /// <summary>Fills this model's share of the waves, from three streams.</summary>
    public void Draw(PhiloxNoise noise, int firstStream, WaveSet waves, int offset)
    {
        int dimension = _model.Dimension,
            blocks = (int)Noise.BlocksFor(dimension);
        double[] uniforms = noise.Uniforms(firstStream, WaveCount * (1 + dimension) + 2);
        noise.Fill(firstStream + 1, 0, WaveCount / Noise.BlockSize, waves.Cosines + offset);
        noise.Fill(firstStream + 1, WaveCount / Noise.BlockSize, WaveCount / Noise.BlockSize, waves.Sines + offset);
        double* direction = stackalloc double[blocks * Noise.BlockSize];
        var wavevector = new Span<double>(direction, dimension);
        double below = 0;
        for (int i = 0, number = 0; i < WaveCount; i++)
        {
            double quantile = (i + uniforms[i]) / WaveCount;
            for (; number < _probabilities.Length - 1 && below + _probabilities[number] <= quantile; number++)
                below += _probabilities[number];
            RadialMass.Cell cell = _mass.Cells[number];
            double stretch = _probabilities[number] > 0 ? cell.Width / _probabilities[number] : 0;
            double u = cell.From + Math.Min(cell.Width, (quantile - below) * stretch);
            double deviation = Math.Sqrt(_model.Variance * _mass.Density(_model.Spectrum, u) * stretch / WaveCount);
            waves.Cosines[offset + i] *= deviation;
            waves.Sines[offset + i] *= deviation;

            if (dimension > 3)
                noise.Fill(firstStream + 2, (long)i * blocks, blocks, direction);
            SetDirection(wavevector, i, uniforms[^1], uniforms[^2]);
            _model.Metric.ToRealWavevector(wavevector);
            for (int axis = 0; axis < dimension; axis++)
            {
                double frequency = wavevector[axis] * u / (2 * Math.PI * _model.Length);
                waves.Frequencies(axis)[offset + i] = WithDrawnTail(frequency, uniforms[WaveCount * (1 + axis) + i]);
            }
        }
    }

    /// <summary>
    /// Far from the origin, a last-digit difference between two machines' logarithms would grow into a different phase. So only the
    /// first 16 bits of a frequency are computed, and the other 36 are drawn, which moves the covariance by about 1e-8.
    /// </summary>
    private static double WithDrawnTail(double frequency, double uniform)
    {
        const long Tail = 1L << 36;
        return BitConverter.Int64BitsToDouble((BitConverter.DoubleToInt64Bits(frequency) & -Tail) | (long)(uniform * Tail));
    }

    /// <summary>A wave and its opposite are the same, so half the directions are enough. Above 3-D, the vector holds normals.</summary>
    private static void SetDirection(Span<double> direction, int wave, double turn, double tilt)
    {
        switch (direction.Length)
        {
            case 1:
                direction[0] = 1;
                break;
            case 2:
                (direction[1], direction[0]) = double.SinCosPi((turn + wave * 0.6180339887498949) % 1);
                break;
            case 3:
                // The golden ratio's counterpart in two dimensions, on an equal-area map of the hemisphere.
                double height = direction[2] = (tilt + wave * 0.7548776662466927) % 1,
                    radius = Math.Sqrt(1 - height * height);
                (double sin, double cos) = double.SinCosPi(2 * ((turn + wave * 0.5698402909980532) % 1));
                (direction[0], direction[1]) = (radius * cos, radius * sin);
                break;
            default:
                TensorPrimitives.Divide(direction, TensorPrimitives.Norm<double>(direction), direction);
                break;
        }
    }
}
