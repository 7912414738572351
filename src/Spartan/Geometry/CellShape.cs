namespace Spartan.Geometry;

/// <summary>
/// A cell of a grid. Each axis is cut into equal panels with two Gauss points in each. That is of fourth order for a smooth model,
/// and its points are still evenly enough spread for a rough one, which those of one high-order rule are not.
/// </summary>
internal sealed class CellShape(Grid grid, int index) : BlockShape(grid.Dimension)
{
    private const int MaxPoints = 4096;

    // By dimension: 32 points, 10 × 10, and 8 × 8 × 8.
    private static readonly int[] MinPoints = [32, 100, 512];

    // An area's centroids are of lower order than Gauss points, so it takes more of them.
    private const int MinPointsAsArea = 400;

    private static readonly double GaussOffset = 0.5 / Math.Sqrt(3);

    public override (int Minimum, int Maximum) PointCounts => (MinPoints[Dimension - 1], MaxPoints);

    public override double Size => Math.Min(grid.Step(0), grid.Step(1));

    /// <summary>A cell of this size at the origin, which stands for all the cells where only their shape matters.</summary>
    public CellShape AtOrigin() => new(grid.AtOrigin(), 0);

    /// <summary>The cell of a 2-D grid as an area, which can be cut along the lines of a raster.</summary>
    public AreaShape AsArea()
    {
        Span<double> centre = stackalloc double[2];
        GetCentre(centre);
        (double west, double south) = (centre[0] - grid.Step(0) / 2, centre[1] - grid.Step(1) / 2);
        (double east, double north) = (west + grid.Step(0), south + grid.Step(1));
        return new AreaShape(
            new Area([
                [
                    [west, south, east, south, east, north, west, north],
                ],
            ]),
            index
        )
        {
            Counts = (MinPointsAsArea, MaxPoints),
        };
    }

    public override void GetCentre(Span<double> coordinates) => grid.GetPoint(index, coordinates);

    public override (double[] Coordinates, double[] Weights) Discretise(int count, LatticeHint hint, CancellationToken cancellation)
    {
        int panels = (int)Math.Round(Math.Pow(count, 1.0 / Dimension) / 2),
            points = (int)Math.Pow(2 * panels, Dimension);
        Span<double> centre = stackalloc double[Dimension];
        GetCentre(centre);
        double[] coordinates = new double[points * Dimension],
            weights = new double[points];
        Array.Fill(weights, 1);
        for (int point = 0; point < points; point++)
        {
            for (int axis = 0, rest = point; axis < Dimension; axis++)
            {
                (rest, int node) = Math.DivRem(rest, 2 * panels);
                double withinPanel = 0.5 + (node % 2 == 0 ? -GaussOffset : GaussOffset);
                coordinates[point * Dimension + axis] = centre[axis] + ((node / 2 + withinPanel) / panels - 0.5) * grid.Step(axis);
            }
        }

        return (coordinates, weights);
    }
}
