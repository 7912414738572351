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
        // Places closer than the finest wave are one place.
        int finest = Math.ILogB(_model.Parts.Min(part => part.Length)) - WaveSampler.OctavesAbove;
        if (_support == Support.Point && white > 0)
            PlaceNoise.AddTo(field, _places, noise, Math.Sqrt(white), finest, cancellation);
    }
}
