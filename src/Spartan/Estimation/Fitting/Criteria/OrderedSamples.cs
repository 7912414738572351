using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// A fit's rows stored in spatial order, which its Vecchia likelihoods share. In the rows' own order, which is random, every
/// neighbour would miss the cache. A row's number is its place in the random order, and its slot is its place here.
/// </summary>
internal sealed class OrderedSamples
{
    private readonly double[] _values;
    private readonly RowNoise[] _noise;

    public OrderedSamples(LikelihoodRows rows, int[] spatialOrder, CancellationToken cancellation)
    {
        (Rows, Numbers, Sites) = (rows, spatialOrder, rows.Sites.Take(spatialOrder, cancellation));
        (Slots, _values) = (new int[rows.Count], new double[(long)rows.Count * rows.Columns]);
        _noise = Array.ConvertAll(spatialOrder, rows.NoiseAt);
        for (int slot = 0; slot < Numbers.Length; slot++)
        {
            cancellation.Poll(slot);
            Slots[Numbers[slot]] = slot;
            rows[Numbers[slot]].CopyTo(_values.AsSpan(slot * rows.Columns));
        }
    }

    public LikelihoodRows Rows { get; }

    /// <summary>The number of the row in each slot.</summary>
    public int[] Numbers { get; }

    /// <summary>The slot of each row.</summary>
    public int[] Slots { get; }

    public PointSet Sites { get; }

    public ReadOnlySpan<double> this[int slot] => _values.AsSpan(slot * Rows.Columns, Rows.Columns);

    public static double Bytes(LikelihoodRows rows) => rows.Count * (2 * sizeof(int) + 8.0 * (rows.Sites.Dimension + rows.Columns + 2));

    public RowNoise NoiseAt(int slot) => _noise[slot];
}
