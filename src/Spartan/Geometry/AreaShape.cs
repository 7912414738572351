namespace Spartan.Geometry;

/// <summary>
/// An area, cut by a lattice into pieces. Each piece is a point at its centroid, weighted by its exact area, so that no sliver or
/// island is missed, however thin.
/// </summary>
internal sealed class AreaShape : BlockShape
{
    private readonly Area _area;
    private readonly int _number;
    private readonly double _extent,
        _perimeter;
    private readonly (double X, double Y) _centroid;

    public AreaShape(Area area, int number)
        : base(dimension: 2)
    {
        (_area, _number, _perimeter) = (area, number, area.Rings.Sum(ring => ring.Length()));
        (_extent, double x, double y) = Ring.Moments(area.Rings, area.X.Minimum, area.Y.Minimum);
        _centroid = (area.X.Minimum + x / _extent, area.Y.Minimum + y / _extent);
        if (!(_extent > AreaPieces.Negligible * Width * Height))
            throw AreaPieces.Invalid(number, "encloses nothing, or crosses itself");
    }

    public override (int Minimum, int Maximum) PointCounts => Counts;

    /// <summary>An area that stands for a cell takes fewer points than another.</summary>
    public (int Minimum, int Maximum) Counts { get; init; } = (1 << 10, 1 << 16);

    // Halving keeps a few copies of the corners alive, and each is built in a list.
    public override double WorkingBytes => 8.0 * 2 * sizeof(double) * _area.Corners;

    public override double Size => Math.Sqrt(_extent);

    private double Width => _area.X.Maximum - _area.X.Minimum;

    private double Height => _area.Y.Maximum - _area.Y.Minimum;

    public override void GetCentre(Span<double> coordinates) => (coordinates[0], coordinates[1]) = _centroid;

    public override (double[] Coordinates, double[] Weights) Discretise(int count, LatticeHint hint, CancellationToken cancellation)
    {
        // A thin shape has a piece for each step along it, however small its area.
        double spacing = Math.Min(Math.Max(Math.Sqrt(_extent / count), _perimeter / 2 / count), Math.Max(Width, Height) / Math.Sqrt(count)),
            stretch = Math.Sqrt(hint.Aspect);
        for (Grid? cells = hint.Cells; ; spacing *= Math.Sqrt(2))
        {
            LatticeAxis x = AxisOf(0, _area.X, spacing / stretch, cells),
                y = AxisOf(1, _area.Y, spacing * stretch, cells);
            // Whole cells of a raster cannot be made coarser, so there may be as many as any request could have.
            bool areWholeCells = x.Step == cells?.Step(0) && y.Step == cells.Step(1);
            var pieces = new AreaPieces(_number, x, y, 2 * (areWholeCells ? Counts.Maximum : count), cancellation);
            if (pieces.TryCut(_area.Rings))
                return ([.. pieces.Centroids], [.. pieces.Areas]);
            if (areWholeCells)
                return Discretise(Counts.Maximum, hint with { Cells = null }, cancellation);
        }
    }

    /// <summary>Equal steps across a side, or equal parts of a raster's cells, so that no piece has two of its values.</summary>
    private static LatticeAxis AxisOf(int axis, (double Minimum, double Maximum) side, double spacing, Grid? cells)
    {
        int StepsOver(double length, double step) => (int)Math.Max(1, Math.Ceiling(length / step));
        double width = side.Maximum - side.Minimum;
        if (cells is null)
            return new LatticeAxis(side.Minimum, width / StepsOver(width, spacing), StepsOver(width, spacing));
        double part = cells.Step(axis) / Math.Max(1, Math.Ceiling(cells.Step(axis) / spacing)),
            edge = cells.Centre(axis, 0) - cells.Step(axis) / 2,
            start = edge + Math.Floor((side.Minimum - edge) / part) * part;
        return new LatticeAxis(start, part, StepsOver(side.Maximum - start, part));
    }
}
