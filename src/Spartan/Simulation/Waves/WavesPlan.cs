using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>A view of the unbounded field that a seed and a realisation number stand for.</summary>
internal sealed unsafe class WavesPlan(CovarianceModel model, Locations places, Support support) : FieldPlan(places.Count, null)
{
    private readonly WaveSampler[] _samplers = Array.ConvertAll(model.Parts, part => new WaveSampler(part));

    public override string Construction => "waves";

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation) =>
        ForEach(
            realizations,
            small: Count <= 4096,
            i => Draw(new PhiloxNoise(seed, first + i), fields + (long)i * Count, cancellation),
            cancellation
        );

    private void Draw(PhiloxNoise noise, double* field, CancellationToken cancellation)
    {
        using var waves = new WaveSet(_samplers.Length * WaveSampler.WaveCount, model.Dimension);
        for (int part = 0; part < _samplers.Length; part++)
            _samplers[part].Draw(noise, NoiseStreams.PerWavePart * part, waves, part * WaveSampler.WaveCount);
        if (support == Support.Cell)
            waves.AverageOver((Grid)places);
        waves.Sum(places, field, cancellation);

        double white = model.Nugget + _samplers.Sum(sampler => sampler.FinerVariance);
        if (support == Support.Point && white > 0)
            AddWhiteNoise(noise, Math.Sqrt(white), field, cancellation);
    }

    /// <summary>
    /// White noise belongs to the place, so that windows agree. Places are rounded far below the model's length, or to 40 bits if
    /// that is coarser, because two windows may reach one place by sums that round differently.
    /// </summary>
    private void AddWhiteNoise(PhiloxNoise noise, double deviation, double* field, CancellationToken cancellation)
    {
        int finest = Math.ILogB(model.Parts.Min(part => part.Length)) - WaveSampler.OctavesAbove;
        Cores.ForRanges(
            Count,
            4096,
            (start, count) =>
            {
                Span<double> point = stackalloc double[places.Dimension];
                for (int i = start; i < start + count; i++)
                {
                    places.GetPoint(i, point);
                    ulong hash = 0;
                    foreach (double coordinate in point)
                    {
                        int unit = coordinate == 0 ? finest : Math.Max(finest, Math.ILogB(coordinate) - 40);
                        hash = Mix(
                            hash ^ BitConverter.DoubleToUInt64Bits(Math.ScaleB(Math.Round(Math.ScaleB(coordinate, -unit)), unit) + 0)
                        );
                    }

                    field[i] += deviation * noise.NormalAt(hash);
                }
            },
            cancellation
        );
    }

    // The finaliser of SplitMix64.
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
