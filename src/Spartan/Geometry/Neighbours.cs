using System.Numerics;
using System.Runtime.CompilerServices;

namespace Spartan.Geometry;

/// <summary>
/// Collects the nearest of the points that a search offers. Candidates are appended without a branch and ranked in bulk, which
/// is several times quicker than a heap. Ties go to the lower index, so the result does not depend on the tree.
/// </summary>
internal sealed class Neighbours(int capacity)
{
    // Room for the candidates kept, as many again, and one more leaf of a tree.
    private readonly double[] _distances = new double[2 * capacity + 128],
        _rankedDistances = new double[capacity];
    private readonly int[] _indices = new int[2 * capacity + 128],
        _rankedIndices = new int[capacity];
    private int _count;

    /// <summary>No point further than this can be among the nearest.</summary>
    public double SquaredRadius { get; private set; }

    public void Reset(double radius) => (_count, SquaredRadius) = (0, radius * radius);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Offer(double squaredDistance, int index)
    {
        _distances[_count] = squaredDistance;
        _indices[_count] = index;
        _count += squaredDistance <= SquaredRadius ? 1 : 0;
    }

    /// <summary>Makes room for another leaf.</summary>
    public void Prune()
    {
        if (_count >= 2 * capacity)
            Rank();
    }

    /// <summary>The nearest points, nearest first.</summary>
    public ReadOnlySpan<int> Nearest()
    {
        Rank();
        return _indices.AsSpan(0, _count);
    }

    private void Rank()
    {
        int lanes = Vector<double>.Count,
            padded = (_count + lanes - 1) / lanes * lanes;
        _distances.AsSpan(_count..padded).Fill(double.NaN);
        for (int i = 0; i < _count; i++)
        {
            Vector<double> distance = Vector.Create(_distances[i]);
            Vector<long> nearer = default,
                level = default;
            for (int j = 0; j < padded; j += lanes)
            {
                Vector<double> others = Vector.LoadUnsafe(ref _distances[j]);
                nearer -= Vector.LessThan(others, distance);
                level -= Vector.Equals(others, distance);
            }

            long counts = Vector.Sum(nearer + (level << 32));
            int rank = (int)counts + (counts >> 32 > 1 ? TiesBefore(i) : 0);
            if (rank < capacity)
                (_rankedDistances[rank], _rankedIndices[rank]) = (_distances[i], _indices[i]);
        }

        _count = Math.Min(_count, capacity);
        _rankedDistances.AsSpan(0, _count).CopyTo(_distances);
        _rankedIndices.AsSpan(0, _count).CopyTo(_indices);
        if (_count == capacity)
            SquaredRadius = _distances[capacity - 1];
    }

    private int TiesBefore(int i)
    {
        int ties = 0;
        for (int j = 0; j < _count; j++)
            ties += _distances[j] == _distances[i] & _indices[j] < _indices[i] ? 1 : 0;
        return ties;
    }
}
