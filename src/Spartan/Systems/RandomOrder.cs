using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>The fixed random order in which rows are conditioned on each other or subsampled, so that answers can be reproduced.</summary>
internal static class RandomOrder
{
    public const int BytesPerRow = sizeof(int);

    public static int[] Of(int count, CancellationToken cancellation)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        new PhiloxNoise(seed: 0, realization: 0).Shuffle(order, cancellation);
        return order;
    }
}
