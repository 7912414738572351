using Point = (double X, double Y);

namespace Spartan.Tests.Geometry;

/// <summary>Holds the traced lines to a definition that looks at one square at a time, and follows nothing.</summary>
public class ContourTests
{
    [Theory]
    [MemberData(nameof(Generate.Seeds), 60, MemberType = typeof(Generate))]
    public void The_lines_are_made_of_exactly_the_segments_of_each_square(int seed)
    {
        (Grid grid, double[] values, double level) = RandomMap(seed, withTies: seed % 2 == 0);
        Assert.Equal(
            Segments(grid, values, level).Select(Rounded).Order(),
            Lines(grid, values, level).SelectMany(line => line.Zip(line.Skip(1))).Select(Rounded).Order()
        );
    }

    [Theory]
    [MemberData(nameof(Generate.Seeds), 30, MemberType = typeof(Generate))]
    public void No_line_ends_where_another_starts(int seed)
    {
        (Grid grid, double[] values, double level) = RandomMap(seed, withTies: false);
        Point[] points = [.. Lines(grid, values, level).SelectMany(line => line[0] == line[^1] ? line[1..] : line)];
        Assert.Equal(points.Length, points.Distinct().Count());
    }

    [Fact]
    public void A_hill_has_one_ring_that_runs_anticlockwise_round_the_right_area()
    {
        var grid = new Grid(101, 201, dx: 0.02, dy: 0.01, x0: -1, y0: -1);
        double[] values = [.. Enumerable.Range(0, grid.Count).Select(i => -double.Hypot(grid.Centre(0, i % 101), grid.Centre(1, i / 101)))];
        Point[] ring = Assert.Single(Lines(grid, values, -0.5));
        Assert.Equal(ring[0], ring[^1]);
        Assert.Equal(Math.PI / 4, ring.Zip(ring.Skip(1), (a, b) => a.X * b.Y - b.X * a.Y).Sum() / 2, 1e-3);
    }

    [Fact]
    public void Values_at_the_level_give_one_line_through_them_and_a_lone_one_gives_none()
    {
        var grid = new Grid(3, 3);
        Assert.Equal([(1, 2), (1, 1), (1, 0)], Assert.Single(Lines(grid, [0, 1, 2, 0, 1, 2, 0, 1, 2], 1)));
        Assert.Empty(Lines(grid, [0, 0, 0, 0, 1, 0, 0, 0, 0], 1));
        Assert.Empty(Lines(grid, new double[9], 0));
    }

    [Theory]
    [InlineData(double.MaxValue)]
    [InlineData(double.Epsilon)]
    public void Values_at_the_ends_of_float64_are_interpolated(double size) =>
        Assert.Equal([(0.5, 1), (0.5, 0)], Assert.Single(Lines(new Grid(2, 2), [-size, size, -size, size], 0)));

    [Fact]
    public void The_lines_stay_reserved_and_too_many_are_refused()
    {
        var grid = new Grid(300, 300);
        double[] noise = new Random(1).Values(grid.Count, 1);
        var budget = new MemoryBudget(1 << 24);
        long bytes = Contours.Trace(grid, noise, noise.Average(), budget).Sum(line => 8L * line.Length);
        Assert.InRange(budget.Reserved, bytes, 2 * bytes);
        Assert.Throws<LimitExceededException>(() => Contours.Trace(grid, noise, noise.Average(), new MemoryBudget(bytes)));
    }

    [Fact]
    public void Cancelled_work_stops_and_holds_nothing()
    {
        var budget = new MemoryBudget(1 << 20);
        Assert.Throws<OperationCanceledException>(() => Contours.Trace(new Grid(2, 2), new double[4], 1, budget, new(canceled: true)));
        Assert.Equal(0, budget.Reserved);
        Assert.Throws<OperationCanceledException>(() => Contours.RoundLevels([1, 2], new(canceled: true)));
    }

    [Fact]
    public void A_bad_argument_is_named()
    {
        static string? Refused(Grid grid, int values, double level) =>
            Assert.Throws<InvalidArgumentException>(() => Contours.Trace(grid, new double[values], level)).ParamName;
        Assert.Equal("grid", Refused(new Grid(4), 4, 0));
        Assert.Equal("values", Refused(new Grid(2, 2), 3, 0));
        Assert.Equal("level", Refused(new Grid(2, 2), 4, double.NaN));
    }

    [Theory]
    [InlineData(new[] { 0, double.NaN, 1, double.PositiveInfinity }, new[] { 0.1, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9 })]
    [InlineData(new[] { 113.0, 1839 }, new[] { 200.0, 400, 600, 800, 1000, 1200, 1400, 1600, 1800 })]
    [InlineData(new[] { -2.1, 1.9 }, new[] { -2, -1.5, -1, -0.5, 0, 0.5, 1, 1.5 })]
    [InlineData(new[] { 3.0, 3 }, new double[0])]
    [InlineData(new[] { 1, 1.0000000000000002 }, new double[0])]
    [InlineData(new[] { double.NaN }, new double[0])]
    public void Round_levels_are_the_numbers_that_a_person_would_write(double[] values, double[] levels) =>
        Assert.Equal(levels, Contours.RoundLevels(values));

    [Fact]
    public void There_are_about_ten_round_levels_at_any_scale()
    {
        var random = new Random(1);
        for (int exponent = -300; exponent <= 300; exponent++)
        {
            double[] ends = random.Values(2, Math.Pow(10, exponent));
            Assert.InRange(Contours.RoundLevels(ends).Length, 6, 16);
        }

        Assert.InRange(Contours.RoundLevels([double.MinValue, double.MaxValue]).Length, 6, 16);
    }

    private static (Grid Grid, double[] Values, double Level) RandomMap(int seed, bool withTies)
    {
        var random = new Random(seed);
        var grid = new Grid(random.Pick(1, 2, 9, 17, 40), random.Pick(1, 2, 7, 23, 32), dx: 0.5, dy: 3, x0: -4, y0: 100);
        double missing = random.Pick(0, 0.02, 0.2);
        double Value() =>
            random.NextDouble() < missing ? random.Pick(double.NaN, double.PositiveInfinity, double.NegativeInfinity)
            : withTies ? random.Next(-2, 3)
            : 4 * random.NextDouble() - 2;
        return (grid, [.. Enumerable.Range(0, grid.Count).Select(_ => Value())], random.Next(-1, 2));
    }

    private static Point[][] Lines(Grid grid, double[] values, double level) =>
        [.. Contours.Trace(grid, values, level).Select(line => line.Chunk(2).Select(point => (point[0], point[1])).ToArray())];

    private static (double, double, double, double) Rounded((Point From, Point To) segment) =>
        (Math.Round(segment.From.X, 9), Math.Round(segment.From.Y, 9), Math.Round(segment.To.X, 9), Math.Round(segment.To.Y, 9));

    /// <summary>
    /// Going anticlockwise round a square, a segment starts on each side that falls through the level. It ends on the next side
    /// that rises if the centre is high, and otherwise on the last that rose.
    /// </summary>
    private static IEnumerable<(Point, Point)> Segments(Grid grid, double[] values, double level)
    {
        int width = grid.Cells(0);
        foreach (int first in Enumerable.Range(0, grid.Count - width).Where(cell => cell % width < width - 1))
        {
            int[] corners = [first, first + 1, first + width + 1, first + width];
            if (!corners.All(cell => double.IsFinite(values[cell])))
                continue;
            (bool Falls, Point At)[] crossings =
            [
                .. from side in Enumerable.Range(0, 4)
                let a = corners[side]
                let b = corners[(side + 1) % 4]
                where values[a] < level != values[b] < level
                let share = (level - values[a]) / (values[b] - values[a])
                select (
                    values[b] < level,
                    (
                        double.Lerp(grid.Centre(0, a % width), grid.Centre(0, b % width), share),
                        double.Lerp(grid.Centre(1, a / width), grid.Centre(1, b / width), share)
                    )
                ),
            ];
            int turn = corners.Average(cell => values[cell]) >= level ? 1 : crossings.Length - 1;
            foreach ((int i, (bool falls, Point from)) in crossings.Index())
            {
                if (crossings[(i + turn) % crossings.Length].At is var to && falls && to != from)
                    yield return (from, to);
            }
        }
    }
}
