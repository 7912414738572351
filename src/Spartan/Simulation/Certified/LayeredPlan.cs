using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>A field that is a sum of layers and a nugget.</summary>
internal sealed unsafe class LayeredPlan(int count, double error, string construction, IReadOnlyList<FieldLayer> layers, double nugget)
    : FieldPlan(count, error)
{
    public override string Construction => construction;

    public void Draw(Noise noise, double* field, CancellationToken cancellation)
    {
        for (int i = 0; i < layers.Count; i++)
            layers[i].Draw(noise, NoiseStreams.FirstLayer + i, field, add: i > 0, cancellation);
        if (nugget > 0)
            noise.AddTo(field, Count, NoiseStreams.Nugget, Math.Sqrt(nugget), cancellation);
    }

    internal override void Release()
    {
        foreach (FieldLayer layer in layers)
            layer.Release();
    }

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation) =>
        ForEach(
            realizations,
            small: layers.All(layer => layer.WorkBytes < 1 << 21),
            i => Draw(new PhiloxNoise(seed, first + i), fields + (long)i * Count, cancellation),
            cancellation
        );
}
