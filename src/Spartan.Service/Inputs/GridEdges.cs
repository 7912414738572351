using Spartan.Geometry;

namespace Spartan.Service.Inputs;

/// <summary>The library places a grid by its cells' centres, and files place one by its outer edges.</summary>
internal static class GridEdges
{
    public static double LowerEdge(this Grid grid, int axis) => grid.Centre(axis, 0) - grid.Step(axis) / 2;

    public static double UpperEdge(this Grid grid, int axis) => grid.Centre(axis, grid.Cells(axis) - 1) + grid.Step(axis) / 2;
}
