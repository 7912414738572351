using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>The fixed random order in which rows are conditioned on each other or subsampled, so that answers can be reproduced.</summary>
internal static class RandomOrder
{
    /// <summary>A row's place in the order, and the uniform number that chose it.</summary>
    public const int BytesPerRow = sizeof(int) + sizeof(double);

    public static int[] Of(int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        int[] order = new PhiloxNoise(seed: 0, realization: 0).Permutation(count);
        cancellation.ThrowIfCancellationRequested();
        return order;
    }
}
