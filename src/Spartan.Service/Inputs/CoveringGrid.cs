using System.Globalization;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;

namespace Spartan.Service.Inputs;

/// <summary>Grids of square cells over a box.</summary>
internal static class CoveringGrid
{
    // The round sizes are at most twice apart, so the longer side has 250 to 500 cells, unless a volume would then have too many.
    private const double MaxCellsAlong = 500,
        MaxChosenCells = 1e6;

    // A box that is a whole number of cells wide, but for this much rounding, gets no further cell.
    private const double Rounding = 1e-9;

    private static readonly double[] RoundSizes = [1, 2, 2.5, 5];

    /// <summary>The grid starts at the box's lowest corner.</summary>
    public static Grid OfBox((double Minimum, double Maximum)[] box, double? cellSize, LimitSettings limits) =>
        Starting(box, cellSize ?? RoundSize(box), limits);

    /// <summary>The cells' edges are whole multiples of their size, so that the maps of different tables line up.</summary>
    public static Grid OfSites((double Minimum, double Maximum)[] box, double? cellSize, LimitSettings limits)
    {
        if (cellSize is null && PointSets.Diagonal(box) == 0)
            throw new InvalidInputException("grid", "is missing, and data at one location give no extent for one: give a grid or points");
        double size = cellSize ?? RoundSize(box);
        return Starting([.. box.Select(side => (Math.Floor(side.Minimum / size) * size, side.Maximum))], size, limits);
    }

    private static double CellsAlong((double Minimum, double Maximum) side, double size) =>
        Math.Max(1, Math.Ceiling((side.Maximum - side.Minimum) / size - Rounding));

    private static double Cells((double Minimum, double Maximum)[] box, double size) =>
        box.Aggregate(1.0, (cells, side) => cells * CellsAlong(side, size));

    private static double RoundSize((double Minimum, double Maximum)[] box)
    {
        double smallest = box.Max(side => side.Maximum / MaxCellsAlong - side.Minimum / MaxCellsAlong);
        // Three powers of ten hold every size that can be needed.
        return Enumerable
            .Range(0, 3)
            .SelectMany(more => RoundSizes.Select(size => Shortened(size * Math.Pow(10, Math.Floor(Math.Log10(smallest)) + more))))
            .FirstOrDefault(size => size >= smallest && Cells(box, size) <= MaxChosenCells, smallest);
    }

    private static Grid Starting((double Minimum, double Maximum)[] box, double size, LimitSettings limits)
    {
        limits.RequireCells(Cells(box, size));
        int? Count(int axis) => axis < box.Length ? (int)CellsAlong(box[axis], size) : null;
        double Origin(int axis) => axis < box.Length ? Shortened(box[axis].Minimum + size / 2) : 0;
        return new Grid(Count(0)!.Value, Count(1), Count(2), size, x0: Origin(0), y0: Origin(1), z0: Origin(2));
    }

    /// <summary>Drops the last digit's rounding, so that the answer shows 0.15 and not 0.15000000000000002.</summary>
    private static double Shortened(double value) =>
        double.Parse(value.ToString("G15", CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
}
