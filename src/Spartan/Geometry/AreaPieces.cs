namespace Spartan.Geometry;

/// <summary>Equal steps along one axis.</summary>
internal readonly record struct LatticeAxis(double Start, double Step, int Count)
{
    public double At(int line) => Start + Step * line;
}

/// <summary>The pieces of an area in the cells of a lattice, found by halving the lattice, and the rings with it, down to single cells.</summary>
internal sealed class AreaPieces(int number, LatticeAxis alongX, LatticeAxis alongY, int maxCount, CancellationToken cancellation)
{
    /// <summary>Below this share of its cell, a piece is rounding, and its centroid means nothing.</summary>
    public const double Negligible = 1e-9;

    // A piece may be this share of its cell below nothing or above the whole, by rounding or by a flaw too small to matter.
    private const double Flaw = 1e-3;

    public List<double> Centroids { get; } = [];

    public List<double> Areas { get; } = [];

    public static ArgumentException Invalid(int number, string problem) =>
        Require.Invalid("areas", Invariant($"has an area, number {number + 1}, that {problem}. Mend it, as ogr2ogr -makevalid does"));

    /// <summary>False if there would be too many pieces.</summary>
    public bool TryCut(Ring[] rings) => TryCut(rings, (0, alongX.Count), (0, alongY.Count));

    private bool TryCut(Ring[] rings, (int From, int To) columns, (int From, int To) rows)
    {
        cancellation.ThrowIfCancellationRequested();
        (double west, double south) = (alongX.At(columns.From), alongY.At(rows.From));
        (double area, double x, double y) = Ring.Moments(rings, west, south);
        (int across, int up) = (columns.To - columns.From, rows.To - rows.From);
        double cell = alongX.Step * alongY.Step;
        // Where a stray hole and a part of the area cancel, their moments do not.
        bool isEmpty = area < Negligible * cell,
            hidesParts = isEmpty && Math.Abs(x / alongX.Step / across) + Math.Abs(y / alongY.Step / up) > Flaw * cell;
        if (hidesParts || area < -Flaw * cell || area > cell * across * up * (1 + Flaw))
            throw Invalid(number, "crosses itself, or has parts that overlap or a hole outside it");
        if (isEmpty)
            return true;
        if (across == 1 && up == 1)
        {
            Centroids.AddRange(west + x / area, south + y / area);
            Areas.Add(area);
            return Areas.Count <= maxCount;
        }

        Ring[] Half(int axis, double at, bool below) => [.. rings.Select(ring => ring.Clip(axis, at, below)).Where(ring => ring.Count > 2)];
        int column = columns.From + across / 2,
            row = rows.From + up / 2;
        return across >= up
            ? TryCut(Half(0, alongX.At(column), below: true), (columns.From, column), rows)
                && TryCut(Half(0, alongX.At(column), below: false), (column, columns.To), rows)
            : TryCut(Half(1, alongY.At(row), below: true), columns, (rows.From, row))
                && TryCut(Half(1, alongY.At(row), below: false), columns, (row, rows.To));
    }
}
