namespace Spartan.Geometry;

/// <summary>An area's edges, filed under the horizontal bands that they cross, so that a point is tested against few of them.</summary>
internal sealed class EdgeBands
{
    private const int MaxBands = 1 << 16;

    // A list's entry, with room for the list to have doubled.
    private const int BytesPerEntry = 2 * 4 * sizeof(double),
        BytesPerBand = 64;

    // A point within this share of the coordinates' size of an edge is on it, as a cell's centre is on the hull of a raster's cells.
    private const double Rounding = 1e-13;

    private readonly Area _area;
    private readonly double _tolerance;
    private readonly List<(double X1, double Y1, double X2, double Y2)>[] _bands;

    public EdgeBands(Area area, MemoryBudget memory, CancellationToken cancellation)
    {
        _area = area;
        _tolerance = Rounding * new[] { area.X.Minimum, area.X.Maximum, area.Y.Minimum, area.Y.Maximum }.Max(Math.Abs);
        // With bands as high as the mean edge, each edge is filed about twice.
        double climb = area.Rings.Sum(ring => Enumerable.Range(0, ring.Count).Sum(i => Math.Abs(ring.After(i).Y - ring[i].Y))),
            bands = climb > 0 ? (Height - 2 * _tolerance) * area.Corners / climb : 1;
        int count = (int)Math.Clamp(Math.Min(bands, Height / (2 * _tolerance)), 1, MaxBands);
        memory.Reserve(4.0 * BytesPerEntry * area.Corners + BytesPerBand * count, "The mask");
        _bands = [.. Enumerable.Range(0, count).Select(_ => new List<(double, double, double, double)>())];
        foreach (Ring ring in area.Rings)
        {
            for (int i = 0; i < ring.Count; i++)
            {
                cancellation.ThrowIfCancellationRequested();
                ((double x1, double y1), (double x2, double y2)) = (ring[i], ring.After(i));
                for (int band = BandOf(Math.Min(y1, y2) - _tolerance); band <= BandOf(Math.Max(y1, y2) + _tolerance); band++)
                    _bands[band].Add((x1, y1, x2, y2));
            }
        }
    }

    private double Height => _area.Y.Maximum - _area.Y.Minimum + 2 * _tolerance + double.Epsilon;

    /// <summary>Whether the point is on an edge, or the rings wind round it. Polygons that overlap so count as their union.</summary>
    public bool Enclose(double x, double y)
    {
        int winding = 0;
        foreach ((double x1, double y1, double x2, double y2) in _bands[BandOf(y)])
        {
            if (!IsBetween(y, y1, y2))
                continue;
            double leftward = (x2 - x1) * (y - y1) - (y2 - y1) * (x - x1);
            if (IsBetween(x, x1, x2) && Math.Abs(leftward) <= _tolerance * (Math.Abs(x2 - x1) + Math.Abs(y2 - y1)))
                return true;
            if (y1 <= y != y2 <= y && leftward > 0 == y2 > y1)
                winding += y2 > y1 ? 1 : -1;
        }

        return winding != 0;
    }

    private bool IsBetween(double value, double one, double other) =>
        value >= Math.Min(one, other) - _tolerance && value <= Math.Max(one, other) + _tolerance;

    private int BandOf(double y) => (int)Math.Clamp((y - _area.Y.Minimum) / Height * _bands.Length, 0, _bands.Length - 1);
}
