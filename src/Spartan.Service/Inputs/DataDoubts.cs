using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Warnings about input that can be read, but is probably not what was meant. None of them changes an answer.</summary>
internal static class DataDoubts
{
    // What programs write for no value. They also write anything as large as GSLIB's 1e21, Geo-EAS's 1e31 or the largest float32.
    private static readonly double[] UsualCodes =
    [
        -99,
        -99.9,
        -99.99,
        -999,
        -999.25,
        -999.9,
        -999.99,
        -9999,
        -9999.9,
        -9999.99,
        -99999,
        -999999,
        -32767,
        -32768,
        -9966699,
        int.MinValue,
        999,
        999.9,
        9999,
        9999.9,
        99999,
        999999,
        32767,
        65535,
    ];

    private const double HugeCode = 1e20;

    // Most values are nearer to 0 than every code, and need not be compared with each.
    private static readonly double SmallestCode = UsualCodes.Min(Math.Abs);

    // Rows are stray if they are this many times as far from the centre as any other, and are few, among enough others.
    private const double StrayFactor = 8;
    private const int MaxStrays = 20,
        RowsPerStray = 5;

    // A median of so many sites is centre enough.
    private const int SampleSize = 4096;

    /// <summary>A usual code is doubted if it lies far outside the other values, or is the only kind of negative one.</summary>
    public static void OfMissingCodes(IEnumerable<ColumnValues> columns, Func<int, int> rowNumber, Request request)
    {
        static bool IsCode(double value) =>
            Math.Abs(value) >= HugeCode || (Math.Abs(value) >= SmallestCode && UsualCodes.Any(code => (float)code == (float)value));
        foreach ((Column column, double[] cells, _) in columns.Where(values => values.Labels is null))
        {
            (double lowest, double highest) = (double.PositiveInfinity, double.NegativeInfinity);
            foreach (double value in cells)
            {
                request.Work.Cancellation.ThrowIfCancellationRequested();
                if ((value < lowest || value > highest) && !IsCode(value))
                    (lowest, highest) = (Math.Min(lowest, value), Math.Max(highest, value));
            }

            bool IsApart(double value) => value > 2 * highest - lowest || value < 2 * lowest - highest || (value < 0 && lowest >= 0);
            if (lowest > highest || Array.FindIndex(cells, value => IsApart(value)) is not (>= 0 and int first))
                continue;
            request.Warnings.Add(
                $"{UserText.Quote(column.Name)} is {cells[first]} in {cells.AsSpan().Count(cells[first])} row(s), first row {rowNumber(first)}, "
                    + $"which looks like a code for no value, but was read as a number. If it is one, give missing={cells[first]}."
            );
        }
    }

    public static void OfUnreadHeights(Table table, Column[] read, int axes, List<string> warnings)
    {
        static bool Varies<T>(IEnumerable<T> values) => values.Distinct().Skip(1).Any();
        if (axes == 3)
            return;
        if (CoordinateColumns.HasHeights(table, read[0]) && Varies(CoordinateColumns.HeightsOf(table, read[0])))
        {
            warnings.Add("The points have heights that vary, and were not read. Give dimension 3 to use them.");
        }
        else if (
            CoordinateColumns.IndexOfZ(table.Names) is { } z
            && !read.Any(column => column.Kind != ColumnKind.Geometry && table.IndexOf(column) == z)
            && Varies(table.ValuesAt(z))
        )
        {
            warnings.Add(
                $"{UserText.Quote(table.Names.All[z])} varies, and was not read. To use it as a coordinate, give dimension 3 and zColumn."
            );
        }
    }

    /// <summary>One row at (0, 0) stretches the default variogram and the default grid until the others fill one bin or one cell.</summary>
    public static void OfStrayRows(PointSet sites, Func<int, int> rowNumber, Request request)
    {
        double[][] sample = [.. PointSets.Sample(sites, SampleSize)];
        double[] centre =

            [
                .. Enumerable
                    .Range(0, sites.Dimension)
                    .Select(axis => sample.Select(site => site[axis]).Order().ElementAt(sample.Length / 2)),
            ],
            point = new double[sites.Dimension];
        int maxStrays = Math.Min(MaxStrays, sites.Count / RowsPerStray);
        var farthest = new PriorityQueue<int, double>();
        for (int row = 0; row < sites.Count; row++)
        {
            request.Work.Cancellation.ThrowIfCancellationRequested();
            sites.GetPoint(row, point);
            double distance = TensorPrimitives.Distance<double>(point, centre);
            if (farthest.Count <= maxStrays)
                farthest.Enqueue(row, distance);
            else
                farthest.EnqueueDequeue(row, distance);
        }

        (int Row, double Distance)[] rows = [.. farthest.UnorderedItems.OrderByDescending(item => item.Priority)];
        int strays = Enumerable
            .Range(1, maxStrays)
            .LastOrDefault(count => rows[count].Distance > 0 && rows[count - 1].Distance > StrayFactor * rows[count].Distance);
        if (strays > 0)
        {
            request.Warnings.Add(
                $"{strays} row(s) lie far from all the others, first row {rowNumber(rows.Take(strays).Min(stray => stray.Row))}. "
                    + "Check the coordinates, or leave the row out."
            );
        }
    }

    public static void OfSystem(Data data, Request request)
    {
        if (PointSets.At(data.Sites, data.Sites.Count / 2) is [double x, double y, ..] && data.Crs?.Covers(x, y) == false)
            request.Warnings.Add($"The data lie far outside the area that {data.Crs} is for. Check dataCrs, and that x comes first.");
    }
}
