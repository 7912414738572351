namespace Spartan.Geometry;

/// <summary>
/// An area, cut by a lattice into pieces. Each piece is a point at its centroid, weighted by its exact area, so that no sliver or
/// island is missed, however thin.
/// </summary>
internal sealed class AreaShape : BlockShape
{
    // A piece may be this share of its lattice cell below nothing or above the whole, by rounding or by a flaw too small to matter.
    private const double Flaw = 1e-3;

    // Below this share of its lattice cell, a piece is rounding, and its centroid means nothing.
    private const double Negligible = 1e-9;

    private readonly Area _area;
    private readonly int _number;
    private readonly double _extent,
        _perimeter;
    private readonly (double X, double Y) _centroid;

    public AreaShape(Area area, int number)
        : base(dimension: 2)
    {
        (_area, _number, _perimeter) = (area, number, area.Rings.Sum(ring => ring.Length()));
        (_extent, _centroid) = Measure(area.Rings, area.X.Minimum, area.Y.Minimum);
        if (!(_extent > Negligible * Width * Height))
            throw Invalid("encloses nothing, or crosses itself");
    }

    public override (int Minimum, int Maximum) PointCounts => (1 << 10, 1 << 16);

    // Halving keeps a few copies of the corners alive, and each is built in a list.
    public override double WorkingBytes => 8.0 * 2 * sizeof(double) * _area.Corners;

    public override double Size => Math.Sqrt(_extent);

    private double Width => _area.X.Maximum - _area.X.Minimum;

    private double Height => _area.Y.Maximum - _area.Y.Minimum;

    public override void GetCentre(Span<double> coordinates) => (coordinates[0], coordinates[1]) = _centroid;

    public override (double[] Coordinates, double[] Weights) Discretise(int count, CancellationToken cancellation)
    {
        // A thin shape has a piece for each step along it, however small its area.
        double spacing = Math.Min(Math.Max(Math.Sqrt(_extent / count), _perimeter / 2 / count), Math.Max(Width, Height) / Math.Sqrt(count));
        for (; ; spacing *= Math.Sqrt(2))
        {
            var pieces = new Pieces(this, spacing, 2 * count, cancellation);
            if (pieces.TryCut())
                return ([.. pieces.Centroids], [.. pieces.Areas]);
        }
    }

    private static (double Area, (double X, double Y) Centroid) Measure(Ring[] rings, double originX, double originY)
    {
        (double area, double x, double y) = (0, 0, 0);
        foreach (Ring ring in rings)
        {
            (double Area, double X, double Y) moments = ring.Moments(originX, originY);
            (area, x, y) = (area + moments.Area, x + moments.X, y + moments.Y);
        }

        return (area, (originX + x / area, originY + y / area));
    }

    private ArgumentException Invalid(string problem) =>
        Require.Invalid("areas", Invariant($"has an area, number {_number + 1}, that {problem}. Mend it, as ogr2ogr -makevalid does"));

    /// <summary>Halves the lattice, and the rings with it, down to single cells.</summary>
    private sealed class Pieces(AreaShape shape, double spacing, int maxCount, CancellationToken cancellation)
    {
        private readonly int _columns = (int)Math.Ceiling(shape.Width / spacing),
            _rows = (int)Math.Ceiling(shape.Height / spacing);

        public List<double> Centroids { get; } = [];

        public List<double> Areas { get; } = [];

        /// <summary>False if there would be too many pieces.</summary>
        public bool TryCut() => TryCut(shape._area.Rings, (0, _columns), (0, _rows));

        private double XAt(int column) => shape._area.X.Minimum + shape.Width * column / _columns;

        private double YAt(int row) => shape._area.Y.Minimum + shape.Height * row / _rows;

        private bool TryCut(Ring[] rings, (int From, int To) columns, (int From, int To) rows)
        {
            cancellation.ThrowIfCancellationRequested();
            (double area, (double x, double y)) = Measure(rings, XAt(columns.From), YAt(rows.From));
            (int across, int up) = (columns.To - columns.From, rows.To - rows.From);
            double cells = area / (shape.Width / _columns) / (shape.Height / _rows);
            if (cells < -Flaw || cells > (double)across * up * (1 + Flaw))
                throw shape.Invalid("crosses itself, or has parts that overlap");
            if (cells < Negligible)
                return true;
            if (across == 1 && up == 1)
            {
                Centroids.AddRange(x, y);
                Areas.Add(area);
                return Areas.Count <= maxCount;
            }

            Ring[] Half(int axis, double at, bool below) =>
                [.. rings.Select(ring => ring.Clip(axis, at, below)).Where(ring => ring.Count > 2)];
            int column = columns.From + across / 2,
                row = rows.From + up / 2;
            return across >= up
                ? TryCut(Half(0, XAt(column), below: true), (columns.From, column), rows)
                    && TryCut(Half(0, XAt(column), below: false), (column, columns.To), rows)
                : TryCut(Half(1, YAt(row), below: true), columns, (rows.From, row))
                    && TryCut(Half(1, YAt(row), below: false), columns, (row, rows.To));
        }
    }
}
