namespace Spartan.Service.Formats;

/// <summary>A plot of curves. Its text is our own, never a user's.</summary>
internal sealed record Plot(string Title, string XLabel, string YLabel, params Plot.Curve[] Curves)
{
    /// <summary>Whether an axis is logarithmic when its values are all positive and span over three decades.</summary>
    public bool AllowsLogarithms { get; init; }

    /// <summary>A line or some points. One that has no name is left out of the legend.</summary>
    public sealed record Curve(string? Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, bool AsPoints = false)
    {
        /// <summary>Curves with the same number share a colour. Without one, points are red and lines blue.</summary>
        public int? Colour { get; init; }
    }
}
