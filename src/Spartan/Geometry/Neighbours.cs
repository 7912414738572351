using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>
/// Collects the nearest of the points that a search offers. Candidates are appended and ranked in bulk, which
/// is several times quicker than a heap. Ties go to the lower index, so the result does not depend on the tree.
/// </summary>
internal sealed class Neighbours(int capacity)
{
    // Ranking by counting is quadratic but has no branches. It was measured to be quicker than a sort up to about this many.
    private const int MaxRankedByCounting = 256;

    // The candidates are those kept, as many again, and this many more for one leaf of a tree.
    private const int LeafRoom = 128;

    private readonly double[] _distances = new double[2 * capacity + LeafRoom];
    private readonly int[] _indices = new int[2 * capacity + LeafRoom];
    private int _count;

    /// <summary>No point further than this can be among the nearest.</summary>
    public double SquaredRadius { get; private set; }

    public static double Bytes(int capacity) => (sizeof(double) + sizeof(int)) * (2.0 * capacity + LeafRoom);

    public void Reset(double radius) => (_count, SquaredRadius) = (0, radius * radius);

    public void Offer(double squaredDistance, int index)
    {
        (_distances[_count], _indices[_count]) = (squaredDistance, index);
        Keep(squaredDistance <= SquaredRadius ? 1 : 0);
    }

    public Span<double> RoomForDistances(int count) => _distances.AsSpan(_count, count);

    public Span<int> RoomForIndices(int count) => _indices.AsSpan(_count, count);

    /// <summary>Takes so many candidates from that room, and makes room for another leaf by dropping those that cannot be nearest.</summary>
    public void Keep(int count)
    {
        _count += count;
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
        if (_count <= MaxRankedByCounting)
            RankByCounting();
        else
            RankBySorting();
        _count = Math.Min(_count, capacity);
        if (_count == capacity)
            SquaredRadius = _distances[capacity - 1];
    }

    private void RankBySorting()
    {
        Array.Sort(_distances, _indices, 0, _count);
        int firstTied = 0;
        for (int i = 1; i <= _count; i++)
        {
            if (i < _count && _distances[i] == _distances[firstTied])
                continue;
            _indices.AsSpan(firstTied..i).Sort();
            firstTied = i;
        }
    }

    /// <summary>A candidate's rank is the number of candidates that are nearer.</summary>
    [SkipLocalsInit]
    private unsafe void RankByCounting()
    {
        long* ranks = stackalloc long[MaxRankedByCounting + CountNearerKernel.Group];
        double* rankedDistances = stackalloc double[MaxRankedByCounting];
        int* rankedIndices = stackalloc int[MaxRankedByCounting];
        int count = _count,
            kept = Math.Min(count, capacity);
        fixed (double* distances = _distances)
        fixed (int* indices = _indices)
        {
            Lanes.Run(new CountNearerKernel(distances, count, ranks));
            // Candidates that tie have the same count, so the counts then fall short of 0 + 1 + 2 and so on.
            if (TensorPrimitives.Sum(new ReadOnlySpan<long>(ranks, count)) < count * (count - 1) / 2)
                BreakTies(ranks);
            for (int i = 0; i < count; i++)
            {
                rankedDistances[ranks[i]] = distances[i];
                rankedIndices[ranks[i]] = indices[i];
            }
        }

        new Span<double>(rankedDistances, kept).CopyTo(_distances);
        new Span<int>(rankedIndices, kept).CopyTo(_indices);
    }

    private unsafe void BreakTies(long* ranks)
    {
        Span<short> sharers = stackalloc short[_count];
        for (int i = 0; i < _count; i++)
            sharers[(int)ranks[i]]++;
        for (int i = 0; i < _count; i++)
            ranks[i] += sharers[(int)ranks[i]] > 1 ? TiesBefore(i) : 0;
    }

    private int TiesBefore(int i)
    {
        int ties = 0;
        for (int j = 0; j < _count; j++)
            ties += _distances[j] == _distances[i] & _indices[j] < _indices[i] ? 1 : 0;
        return ties;
    }

    /// <summary>It takes two vectors of candidates at a time, and so reads and writes up to a group beyond the count.</summary>
    private readonly unsafe struct CountNearerKernel(double* distances, int count, long* ranks) : ILaneKernel
    {
        public const int Group = 16;

        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            V one = V.OfBits(1);
            for (int i = 0; i < count; i += 2 * V.Count)
            {
                V first = V.Load(distances + i),
                    second = V.Load(distances + i + V.Count),
                    firstRanks = default,
                    secondRanks = default;
                for (int j = 0; j < count; j++)
                {
                    V other = V.Of(distances[j]);
                    firstRanks = V.AddBits(firstRanks, V.LessThan(other, first) & one);
                    secondRanks = V.AddBits(secondRanks, V.LessThan(other, second) & one);
                }

                firstRanks.Store((double*)ranks + i);
                secondRanks.Store((double*)ranks + i + V.Count);
            }
        }
    }
}
