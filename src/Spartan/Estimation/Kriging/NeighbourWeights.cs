using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The kriging weights of one target, read from its lane of a solved batch.</summary>
internal readonly ref struct NeighbourWeights(NeighbourSystems systems, int lane, ReadOnlySpan<int> data, bool isAtNearest)
{
    /// <summary>The numbers of the data that are weighted, nearest first.</summary>
    public ReadOnlySpan<int> Data { get; } = data;

    /// <summary>Whether the target is at the site of the nearest datum.</summary>
    public bool IsAtNearest => isAtNearest;

    /// <summary>False if there are no neighbours, or they cannot determine the trend.</summary>
    public bool AreDetermined => !Data.IsEmpty && !double.IsNaN(Variance);

    public double Variance => systems.Variance(lane);

    public double this[int neighbour] => systems.Weight(lane, neighbour);
}
