using System.Buffers;
using System.Runtime.InteropServices;

namespace Spartan.Geometry;

/// <summary>
/// Follows the lines of one level from square to square, so that they come out whole and no segments need joining. It scans for a
/// crossed side that no line has used, goes back from there to the line's start, and then forward to its end.
/// </summary>
internal readonly ref struct ContourTracer : IDisposable
{
    private const string Purpose = "Tracing the contours";

    // An array's own header, and its place in a list that holds its old buffer beside one of twice the size as it grows.
    private const int BytesPerLine = 48;

    private const int BitsPerWord = 64,
        Forward = 1,
        Backward = -1;

    private readonly Grid _grid;
    private readonly ReadOnlySpan<double> _values;
    private readonly double _level;
    private readonly int _width,
        _height;
    private readonly MemoryBudget _memory;
    private readonly CancellationToken _cancellation;

    // Two bits for each cell say whether a line has used the sides that run east and north from its centre.
    private readonly IMemoryOwner<double> _usedSidesOwner;
    private readonly Span<ulong> _usedSides;

    public ContourTracer(Grid grid, ReadOnlySpan<double> values, double level, MemoryBudget memory, CancellationToken cancellation)
    {
        _values = values;
        (_grid, _level, _width, _height, _memory, _cancellation) = (grid, level, grid.Cells(0), grid.Cells(1), memory, cancellation);
        _usedSidesOwner = memory.Rent((int)(2L * grid.Count / BitsPerWord) + 1, Purpose);
        _usedSides = MemoryMarshal.Cast<double, ulong>(_usedSidesOwner.Memory.Span);
        _usedSides.Clear();
    }

    public List<double[]> TraceAll()
    {
        List<double[]> lines = [];
        for (int y = 0, index = 0; y < _height; y++)
        {
            for (int x = 0; x < _width; x++, index++)
            {
                _cancellation.ThrowIfCancellationRequested();
                bool isHigh = _values[index] >= _level;
                if (x + 1 < _width && isHigh != _values[index + 1] >= _level)
                    TraceThrough(new Cell(x, y), new Cell(x + 1, y), lines);
                if (y + 1 < _height && isHigh != _values[index + _width] >= _level)
                    TraceThrough(new Cell(x, y), new Cell(x, y + 1), lines);
            }
        }

        return lines;
    }

    public void Dispose() => _usedSidesOwner.Dispose();

    private void TraceThrough(Cell one, Cell other, List<double[]> lines)
    {
        Crossing found = ValueAt(one) >= _level ? new(one, other) : new(other, one);
        if (!double.IsFinite(ValueAt(one)) || !double.IsFinite(ValueAt(other)) || (WordOf(found, out ulong bit) & bit) != 0)
            return;
        Crossing start = found;
        while (Next(start, Backward) is { } earlier && earlier != found)
            start = earlier;

        // The first walk measures the line, so that it is reserved before it is made.
        int points = Walk(start, []);
        if (points < 2)
            return;
        _memory.Reserve(2.0 * sizeof(double) * points + BytesPerLine, Purpose);
        lines.Add(new double[2 * points]);
        Walk(start, lines[^1]);
    }

    /// <summary>Marks a line's sides as used, writes its points unless there is no room at all, and counts them.</summary>
    private int Walk(Crossing start, Span<double> coordinates)
    {
        int points = 0;
        (double X, double Y)? previous = null;
        bool hasLeftStart = false;
        for (Crossing? next = start; next is { } crossing; hasLeftStart = true)
        {
            WordOf(crossing, out ulong bit) |= bit;
            (double X, double Y) point = PointOf(crossing);
            // Every side that meets at a value equal to the level is crossed at that one point.
            if (point != previous)
            {
                if (!coordinates.IsEmpty)
                    (coordinates[2 * points], coordinates[2 * points + 1]) = point;
                (previous, points) = (point, points + 1);
            }

            next = hasLeftStart && crossing == start ? null : Next(crossing, Forward);
        }

        return points;
    }

    /// <summary>The side by which the line leaves the square beyond this one, or null if there is no such square.</summary>
    private Crossing? Next(Crossing side, int direction)
    {
        _cancellation.ThrowIfCancellationRequested();
        (Cell high, Cell low) = side;
        (int dx, int dy) = (direction * (high.Y - low.Y), direction * (low.X - high.X));
        Cell pastHigh = new(high.X + dx, high.Y + dy),
            pastLow = new(low.X + dx, low.Y + dy);
        if (!HasValue(pastHigh) || !HasValue(pastLow))
            return null;

        Crossing aroundLow = new(pastLow, low),
            aroundHigh = new(high, pastHigh);
        return (ValueAt(pastHigh) >= _level, ValueAt(pastLow) >= _level) switch
        {
            (true, false) => new Crossing(pastHigh, pastLow),
            (true, true) => aroundLow,
            (false, false) => aroundHigh,
            // Summed by diagonals, a saddle's mean is rounded alike from whichever side the square is entered.
            (false, true) => Midway(Midway(ValueAt(high), ValueAt(pastLow)), Midway(ValueAt(low), ValueAt(pastHigh))) >= _level
                ? aroundLow
                : aroundHigh,
        };
    }

    private (double X, double Y) PointOf(Crossing side)
    {
        (double high, double low) = (ValueAt(side.High), ValueAt(side.Low));
        double share = double.IsFinite(high - low) ? (high - _level) / (high - low) : Midway(high, -_level) / Midway(high, -low);
        return (Between(0, side.High.X, side.Low.X, share), Between(1, side.High.Y, side.Low.Y, share));
    }

    private double Between(int axis, int from, int to, double share) => _grid.Centre(axis, from) + share * (to - from) * _grid.Step(axis);

    // Halving first keeps the sum within float64.
    private static double Midway(double one, double other) => one / 2 + other / 2;

    private bool HasValue(Cell cell) => (uint)cell.X < _width && (uint)cell.Y < _height && double.IsFinite(ValueAt(cell));

    private double ValueAt(Cell cell) => _values[IndexOf(cell)];

    private int IndexOf(Cell cell) => cell.Y * _width + cell.X;

    private ref ulong WordOf(Crossing side, out ulong bit)
    {
        int number = 2 * Math.Min(IndexOf(side.High), IndexOf(side.Low)) + (side.High.X == side.Low.X ? 1 : 0);
        bit = 1UL << (number % BitsPerWord);
        return ref _usedSides[number / BitsPerWord];
    }

    private readonly record struct Cell(int X, int Y);

    /// <summary>A side between a centre at or above the level and one below it. Going forward, the high one is on the left.</summary>
    private readonly record struct Crossing(Cell High, Cell Low);
}
