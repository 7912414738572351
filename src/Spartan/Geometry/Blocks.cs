namespace Spartan.Geometry;

/// <summary>Gives the covariates at a point, such as a raster's bands. It may be called from several threads at once.</summary>
/// <param name="point">The point, in the coordinates that its block was given in.</param>
/// <param name="covariates">Room for the covariates.</param>
/// <returns>False if there are none here. The point is then no part of its block.</returns>
public delegate bool CovariateSurface(ReadOnlySpan<double> point, Span<double> covariates);

/// <summary>
/// Cells or areas. Kriging estimates the field's mean over each, in which a nugget averages out. Anything else sees their centres.
/// </summary>
public sealed class Blocks : Locations
{
    private readonly Func<int, Block> _blockAt;

    private Blocks(int count, int dimension, Func<int, Block> blockAt)
        : base(count, dimension) => _blockAt = blockAt;

    /// <summary>The cells of a grid.</summary>
    /// <param name="grid">The grid.</param>
    public static Blocks CellsOf(Grid grid) => new(grid.Count, grid.Dimension, index => new Block(new CellShape(grid, index)));

    /// <summary>Areas in the plane. Each must have some extent, and its polygons must not cross or overlap.</summary>
    /// <param name="areas">The areas.</param>
    public static Blocks Of(IReadOnlyList<Area> areas)
    {
        Block[] blocks = [.. areas.Select((area, number) => new Block(new AreaShape(area, number)))];
        return new Blocks(blocks.Length, dimension: 2, index => blocks[index]);
    }

    /// <summary>The same blocks with drift covariates that vary within each. Kriging then takes no others.</summary>
    /// <param name="count">The number of covariates.</param>
    /// <param name="surface">Their values.</param>
    /// <param name="cells">
    /// If the covariates are a raster in the blocks' own coordinates, its grid. Each of its cells then counts by its exact share.
    /// </param>
    public Blocks WithDrift(int count, CovariateSurface surface, Grid? cells = null)
    {
        Require.Between(count, 1, int.MaxValue, nameof(count));
        Block Drifting(Block block) =>
            new(cells is not null && block.Shape is CellShape { Dimension: 2 } cell ? cell.AsArea() : block.Shape)
            {
                Drift = (count, surface, cells),
            };
        return new Blocks(Count, Dimension, index => Drifting(_blockAt(index)));
    }

    /// <inheritdoc/>
    public override void GetPoint(int index, Span<double> coordinates) => _blockAt(index).Shape.GetCentre(coordinates);

    internal override Block BlockAt(int index) => _blockAt(index);
}
