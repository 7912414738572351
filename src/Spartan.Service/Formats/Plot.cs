namespace Spartan.Service.Formats;

/// <summary>A plot of curves. Its text is our own, never a user's.</summary>
internal sealed record Plot(string Title, string XLabel, string YLabel, params Plot.Curve[] Curves)
{
    /// <summary>Whether an axis is logarithmic when its values are all positive and span over three decades.</summary>
    public bool AllowsLogarithms { get; init; }

    public sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, bool AsPoints = false);
}
