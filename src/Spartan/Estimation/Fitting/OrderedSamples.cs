using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// A fit's samples stored in spatial order, which its Vecchia likelihoods share. In the samples' own order, which is random, every
/// neighbour would miss the cache. A sample's number is its place in the random order, and its slot is its place here.
/// </summary>
internal sealed class OrderedSamples
{
    private readonly EarlierNeighbours _search;
    private readonly int[] _slots;

    public OrderedSamples(FitData data, CancellationToken cancellation)
    {
        (Data, _search) = (data, new EarlierNeighbours(data.Samples.Sites, cancellation));
        Numbers = _search.SpatialOrder();
        Sites = data.Samples.Sites.Take(Numbers, cancellation);
        (_slots, Rows) = (new int[Numbers.Length], new double[Numbers.Length * data.Columns]);
        for (int slot = 0; slot < Numbers.Length; slot++)
        {
            cancellation.ThrowIfCancellationRequested();
            _slots[Numbers[slot]] = slot;
            data.WriteRow(Numbers[slot], Rows.AsSpan(slot * data.Columns, data.Columns));
        }
    }

    public FitData Data { get; }

    /// <summary>The number of the sample in each slot.</summary>
    public int[] Numbers { get; }

    public PointSet Sites { get; }

    /// <summary>Each slot's <see cref="FitData.WriteRow"/>, one after another.</summary>
    public double[] Rows { get; }

    public static double Bytes(FitData data) =>
        data.Samples.Count * (EarlierNeighbours.BytesPerPoint + 2 * sizeof(int) + 8.0 * (data.Samples.Sites.Dimension + data.Columns));

    /// <summary>Writes the slots of the nearest samples that have lower numbers than the one in this slot, and gives their count.</summary>
    public int FindEarlier(int slot, Neighbours found, Span<int> slots)
    {
        ReadOnlySpan<int> earlier = _search.Of(Numbers[slot], found);
        for (int i = 0; i < earlier.Length; i++)
            slots[i] = _slots[earlier[i]];
        return earlier.Length;
    }
}
