using Spartan.Numerics;

namespace Spartan.Geometry;

/// <summary>A regular grid of 1 to 3 axes. Its cells are numbered with x varying fastest, and located at their centres.</summary>
public sealed class Grid : Locations
{
    private static readonly string[] AxisNames = ["x", "y", "z"];

    private readonly double[] _steps,
        _origin;

    /// <summary>Makes a grid.</summary>
    /// <param name="nx">The number of cells along x.</param>
    /// <param name="ny">The number along y; absent in one dimension.</param>
    /// <param name="nz">The number along z; absent in one or two dimensions.</param>
    /// <param name="dx">The cell size along x.</param>
    /// <param name="dy">The cell size along y; by default dx.</param>
    /// <param name="dz">The cell size along z; by default dx.</param>
    /// <param name="x0">The x of the first cell's centre.</param>
    /// <param name="y0">The y of the first cell's centre.</param>
    /// <param name="z0">The z of the first cell's centre.</param>
    public Grid(
        int nx,
        int? ny = null,
        int? nz = null,
        double dx = 1,
        double? dy = null,
        double? dz = null,
        double x0 = 0,
        double y0 = 0,
        double z0 = 0
    )
        : base(
            CountCells(nx, ny, nz),
            nz is not null ? 3
                : ny is not null ? 2
                : 1
        )
    {
        Size = new Extent(nx, ny ?? 1, nz ?? 1);
        _steps = [dx, dy ?? dx, dz ?? dx];
        _origin = [x0, y0, z0];
        for (int axis = 0; axis < 3; axis++)
        {
            CheckLength(_steps[axis], "d" + AxisNames[axis]);
            CheckCoordinate(_origin[axis], AxisNames[axis] + "0");
        }
    }

    internal Extent Size { get; }

    /// <summary>The number of cells along an axis (0 is x).</summary>
    /// <param name="axis">0, 1 or 2.</param>
    public int Cells(int axis) => Size[Require.Between(axis, 0, 2, nameof(axis))];

    /// <summary>The cell size along an axis (0 is x).</summary>
    /// <param name="axis">0, 1 or 2.</param>
    public double Step(int axis) => _steps[axis];

    /// <summary>The coordinate of a cell's centre along an axis (0 is x).</summary>
    /// <param name="axis">0, 1 or 2.</param>
    /// <param name="index">The cell's index along that axis.</param>
    public double Centre(int axis, int index) => _origin[axis] + index * _steps[axis];

    /// <inheritdoc/>
    public override void GetPoint(int index, Span<double> coordinates)
    {
        for (int axis = 0; axis < Dimension; axis++)
        {
            (index, int cell) = Math.DivRem(index, Size[axis]);
            coordinates[axis] = Centre(axis, cell);
        }
    }

    /// <summary>A grid of square cells over the points' bounding box, with about as many cells as there are points.</summary>
    internal static Grid Covering(PointSet points)
    {
        (double Minimum, double Maximum)[] box =
        [
            .. Enumerable.Range(0, 3).Select(axis => axis < points.Dimension ? points.Bounds(axis) : default),
        ];
        double CellsAlong(int axis, double step) => Math.Ceiling((box[axis].Maximum - box[axis].Minimum) / step) + 1;

        double step = Math.Max(points.Diagonal() / points.Count, 1 / LargestLength);
        while (CellsAlong(0, step) * CellsAlong(1, step) * CellsAlong(2, step) > points.Count + 8)
            step *= 1.1;
        int? Cells(int axis) => axis < points.Dimension ? (int)CellsAlong(axis, step) : null;
        return new Grid(Cells(0)!.Value, Cells(1), Cells(2), step, x0: box[0].Minimum, y0: box[1].Minimum, z0: box[2].Minimum);
    }

    /// <summary>The same cells with the first at 0, where differences between them are least rounded.</summary>
    internal Grid AtOrigin() => new(Size.X, Dimension > 1 ? Size.Y : null, Dimension > 2 ? Size.Z : null, _steps[0], _steps[1], _steps[2]);

    /// <summary>
    /// The number of the cell whose centre is the point, but for rounding; or −1.
    /// </summary>
    internal int CellAt(ReadOnlySpan<double> point)
    {
        int number = 0;
        for (int axis = Dimension - 1; axis >= 0; axis--)
        {
            int cell = (int)Math.Clamp(Math.Round((point[axis] - _origin[axis]) / _steps[axis]), 0, Size[axis] - 1);
            if (Math.Abs(Centre(axis, cell) - point[axis]) > RelativeRounding * Math.Max(Math.Abs(point[axis]), Math.Abs(_origin[axis])))
                return -1;
            number = number * Size[axis] + cell;
        }

        return number;
    }

    /// <summary>Gives points that are cell centres but for rounding the cells' own coordinates, so that a nugget sees lag 0.</summary>
    internal PointSet Snap(PointSet points, CancellationToken cancellation) =>
        PointSet.Of(
            points.Count,
            Dimension,
            (i, point) =>
            {
                points.GetPoint(i, point);
                if (CellAt(point) is >= 0 and int cell)
                    GetPoint(cell, point);
            },
            cancellation
        );

    private static int CountCells(int nx, int? ny, int? nz)
    {
        if (nz is not null && ny is null)
            throw Require.Invalid(nameof(ny), "is needed when nz is given");
        double cells =
            (double)Require.Between(nx, 1, int.MaxValue, nameof(nx))
            * Require.Between(ny ?? 1, 1, int.MaxValue, nameof(ny))
            * Require.Between(nz ?? 1, 1, int.MaxValue, nameof(nz));
        return cells <= 1 << 30
            ? (int)cells
            : throw new LimitExceededException("maxCells", Invariant($"The grid has {cells} cells, and a grid can have {1 << 30}."));
    }
}
