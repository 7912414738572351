using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A view of the unbounded field that a seed and a realisation number stand for. That field is a sum of plane waves whose wavevectors
/// are drawn from the spectrum: the randomisation method (Kraichnan, 1970).
/// </summary>
internal sealed unsafe class WavesPlan : FieldPlan
{
    // Up to this many places, drawing the waves is much of the work and takes one core, so each core takes a realisation of its own.
    private const int FewPlaces = 4096;

    // White noise tells places apart by this many leading bits of each coordinate; the last 12 are left to rounding.
    private const int PlaceBits = 40;

    private const int PlacesInPiece = 1024;

    private readonly CovarianceModel _model;
    private readonly Locations _places;
    private readonly Support _support;
    private readonly List<WaveSampler> _samplers = [];
    private readonly bool _sideBySide;

    public WavesPlan(CovarianceModel model, Locations places, Support support, MemoryBudget memory)
        : base(places.Count, covarianceError: null)
    {
        (_model, _places, _support) = (model, places, support);
        double bytesPerDraw = WaveSet.Bytes(WaveCount, model.Dimension) + WaveSampler.DrawBytes(model.Dimension);
        memory.Reserve(bytesPerDraw + WaveSet.SumBytes(places), "Drawing the waves");
        foreach (RadialModel part in model.Parts)
        {
            // A sampler's size is known only once it is made. It is under a megabyte, even in 100 dimensions.
            _samplers.Add(new WaveSampler(part));
            memory.Reserve(_samplers[^1].Bytes, "Drawing the waves");
        }

        _sideBySide = Count <= FewPlaces && TryReserveSideBySide(bytesPerDraw, memory);
    }

    public override string Construction => "waves";

    private int WaveCount => _model.Parts.Length * WaveSampler.WaveCount;

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation) =>
        ForEach(
            realizations,
            _sideBySide,
            i => Draw(new PhiloxNoise(seed, first + i), fields + (long)i * Count, cancellation),
            cancellation
        );

    private void Draw(PhiloxNoise noise, double* field, CancellationToken cancellation)
    {
        using var waves = new WaveSet(WaveCount, _model.Dimension);
        for (int part = 0; part < _samplers.Count; part++)
            _samplers[part].Draw(noise, NoiseStreams.PerWavePart * part, waves, part * WaveSampler.WaveCount, cancellation);
        if (_support == Support.Cell)
            waves.AverageOver((Grid)_places);
        waves.Sum(_places, field, cancellation);

        double white = _model.Nugget + _samplers.Sum(sampler => sampler.FinerVariance);
        if (_support == Support.Point && white > 0)
            AddWhiteNoise(noise, Math.Sqrt(white), field, cancellation);
    }

    /// <summary>
    /// White noise belongs to the place, so that windows agree. Places are rounded far below the model's length, or to their leading
    /// bits if that is coarser, because two windows may reach one place by sums that round differently.
    /// </summary>
    private void AddWhiteNoise(PhiloxNoise noise, double deviation, double* field, CancellationToken cancellation)
    {
        int finest = Math.ILogB(_model.Parts.Min(part => part.Length)) - WaveSampler.OctavesAbove;
        Cores.ForRanges(
            Count,
            PlacesInPiece,
            (start, count) =>
            {
                Span<double> point = stackalloc double[_places.Dimension];
                for (int i = start; i < start + count; i++)
                {
                    _places.GetPoint(i, point);
                    ulong hash = 0;
                    foreach (double coordinate in point)
                        hash = Mix(hash ^ BitConverter.DoubleToUInt64Bits(Rounded(coordinate, finest)));
                    field[i] += deviation * noise.NormalAt(hash);
                }
            },
            cancellation
        );
    }

    /// <summary>The coordinate as a multiple of a power of 2, whose exponent is at least the finest.</summary>
    private static double Rounded(double coordinate, int finest)
    {
        int unit = coordinate == 0 ? finest : Math.Max(finest, Math.ILogB(coordinate) - PlaceBits);
        double rounded = Math.ScaleB(Math.Round(Math.ScaleB(coordinate, -unit)), unit);
        // −0 is the same place as 0, but has other bits.
        return rounded == 0 ? 0 : rounded;
    }

    // The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
