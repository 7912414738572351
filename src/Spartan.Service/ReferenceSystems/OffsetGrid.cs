namespace Spartan.Service.ReferenceSystems;

/// <summary>Offsets in milliarcseconds, in rows from the south-west corner of an area to its north-east corner.</summary>
internal sealed record OffsetGrid(GeographicBox Area, int Columns, int[] Eastward, int[] Northward)
{
    private const double MilliarcsecondsPerDegree = 3_600_000;

    /// <summary>Interpolates bilinearly, and gives degrees.</summary>
    public (double Eastward, double Northward) At(double longitude, double latitude)
    {
        int rows = Eastward.Length / Columns;
        double x = (longitude - Area.West) / (Area.East - Area.West) * (Columns - 1),
            y = (latitude - Area.South) / (Area.North - Area.South) * (rows - 1);
        if (!(x >= 0 && x <= Columns - 1 && y >= 0 && y <= rows - 1))
            return (double.NaN, double.NaN);

        int column = Math.Min((int)x, Columns - 2),
            row = Math.Min((int)y, rows - 2);
        double AlongRow(int[] nodes, int atRow) =>
            double.Lerp(nodes[atRow * Columns + column], nodes[atRow * Columns + column + 1], x - column);
        double Interpolate(int[] nodes) => double.Lerp(AlongRow(nodes, row), AlongRow(nodes, row + 1), y - row) / MilliarcsecondsPerDegree;
        return (Interpolate(Eastward), Interpolate(Northward));
    }
}
