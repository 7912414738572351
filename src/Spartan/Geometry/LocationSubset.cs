namespace Spartan.Geometry;

/// <summary>The places of a list that have the given numbers.</summary>
internal sealed class LocationSubset(Locations source, ReadOnlyMemory<int> indices) : Locations(indices.Length, source.Dimension)
{
    public override void GetPoint(int index, Span<double> coordinates) => source.GetPoint(indices.Span[index], coordinates);

    internal override Block? BlockAt(int index) => source.BlockAt(indices.Span[index]);
}
