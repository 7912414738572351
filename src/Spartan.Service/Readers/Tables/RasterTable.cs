using System.Globalization;

namespace Spartan.Service.Readers;

/// <summary>A raster as a table: a column for each band, and a row for each cell that has values, from the north-west corner.</summary>
internal sealed class RasterTable(Raster raster, TableContext context) : Table(context)
{
    public Raster Raster => raster;

    public override ColumnNames Names { get; } = new(raster.BandNames);

    public override string? CrsName => raster.CrsName;

    public override int GeometryAxes => 2;

    /// <summary>The cells are those where the first band has a value.</summary>
    public override IEnumerable<string> TextAt(int index) =>
        CellsFromNorth()
            .Where(cell => !double.IsNaN(raster.Band(0)[cell]))
            .Select(cell => raster.Band(index)[cell].ToString(CultureInfo.InvariantCulture));

    protected override double[][] ReadCells(Column[] columns, Action<int> checkRows)
    {
        double[]?[] bands = Array.ConvertAll(columns, column => column.Kind == ColumnKind.Geometry ? null : raster.Band(IndexOf(column)));
        double[][] inUse = [.. bands.OfType<double[]>().DefaultIfEmpty(null).Select(band => band ?? raster.Band(0))];
        // A cell that lacks only some of them is a row with missing values, which is counted as in any table.
        IEnumerable<int> cells = CellsFromNorth().Where(cell => HasValue(inUse, cell));
        int count = cells.Count();
        checkRows(count);
        double[][] values = NewColumns(columns, count);
        double[] centre = new double[2];
        foreach ((int row, int cell) in cells.Index())
        {
            raster.Grid.GetPoint(cell, centre);
            for (int i = 0; i < columns.Length; i++)
            {
                values[i][row] =
                    bands[i] is not { } band
                        ? (columns[i].Axis < centre.Length ? centre[columns[i].Axis] : throw NoSuchAxis(row + 1, columns[i]))
                    : columns[i].Kind != ColumnKind.Labels && double.IsFinite(band[cell]) ? band[cell]
                    : ReadText(band[cell].ToString(CultureInfo.InvariantCulture), columns[i], row + 1);
            }
        }

        return values;
    }

    protected override IEnumerable<string> CellsAt(int index) =>
        CellsFromNorth()
            .Select(cell => raster.Band(index)[cell])
            .Where(double.IsFinite)
            .Select(value => value.ToString(CultureInfo.InvariantCulture));

    private static bool HasValue(double[][] bands, int cell)
    {
        foreach (double[] band in bands)
        {
            if (!double.IsNaN(band[cell]))
                return true;
        }

        return false;
    }

    private IEnumerable<int> CellsFromNorth()
    {
        int width = raster.Grid.Cells(0);
        for (int start = raster.Grid.Count - width; start >= 0; start -= width)
        {
            for (int cell = start; cell < start + width; cell++)
            {
                Work.Cancellation.ThrowIfCancellationRequested();
                yield return cell;
            }
        }
    }
}
