namespace Spartan.Tests.Geometry;

public class AreaTests
{
    public static TheoryData<int> Seeds => Generate.Seeds(10);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_star_holds_the_points_that_its_ring_turns_round_and_its_pieces_have_its_centroid(int seed)
    {
        var random = new Random(seed);
        int corners = random.Pick(5, 40, 700);
        double offset = random.Pick(0, 5e6),
            direction = random.Pick(1, -1);
        (double X, double Y)[] star =
        [
            .. from i in Enumerable.Range(0, corners)
            let radius = 0.1 + random.NextDouble()
            select (radius * double.CosPi(2 * direction * i / corners), radius * double.SinPi(2 * direction * i / corners)),
        ];
        var area = new Area([
            [
                [.. star.SelectMany(corner => new[] { corner.X + offset, corner.Y + offset })],
            ],
        ]);
        ((double X, double Y) From, (double X, double Y) To)[] edges = [.. star.Zip(star.Skip(1).Append(star[0]))];

        var points = new PointSet([.. random.Values(600, 2.4).Select(value => value - 1.2 + offset)], 2);
        double Turn(double[] at) =>
            edges.Sum(edge =>
                (
                    new System.Numerics.Complex(edge.To.X + offset - at[0], edge.To.Y + offset - at[1])
                    / new System.Numerics.Complex(edge.From.X + offset - at[0], edge.From.Y + offset - at[1])
                ).Phase
            );
        Assert.Equal(Enumerable.Range(0, points.Count).Select(i => Math.Abs(Turn(points.Point(i))) < 1), Outside(area, points));

        double Triangle(((double X, double Y) From, (double X, double Y) To) edge) => edge.From.X * edge.To.Y - edge.To.X * edge.From.Y;
        BlockPoints pieces = Blocks.Of([area]).BlockAt(0).Discretise(1024, default);
        Assert.InRange(pieces.Count, 200, 2048);
        Near.Equal(
            edges.Sum(edge => Triangle(edge) * (edge.From.X + edge.To.X) / 3) / edges.Sum(Triangle),
            pieces.Weights.Select((weight, i) => weight * (pieces.Points.Point(i)[0] - offset)).Sum(),
            absolute: 1e-7
        );
    }

    [Fact]
    public void Holes_are_outside_and_overlaps_and_edges_are_inside()
    {
        var area = new Area([
            [
                [0, 0, 4, 0, 4, 4, 0, 4],
                [1, 1, 2, 1, 2, 2, 1, 2],
            ],
            [
                [3, 3, 3, 6, 6, 6, 6, 3],
            ],
        ]);
        Assert.Equal(
            [true, false, false, false, false, true, true],
            Outside(area, new PointSet([1.5, 1.5, 3.5, 3.5, 1, 1.5, 6, 6, 2, 0, 5, 0, -1, 4], 2))
        );
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void A_hull_holds_every_point_and_has_only_points_as_corners(int seed)
    {
        var random = new Random(seed);
        Locations points = seed < 2 ? new Grid(7, 1 + 5 * seed, dx: 0.1, x0: 4e5, y0: 5e6) : random.Points(random.Pick(1, 2, 3, 200), 2);
        double[] ring = Area.ConvexHull(points);
        double[][] all = [.. Enumerable.Range(0, points.Count).Select(i => points.Point(i))],
            corners = [.. ring.Chunk(2)];
        Assert.DoesNotContain(
            true,
            Outside(
                new Area([
                    [ring],
                ]),
                points
            )
        );
        Assert.All(corners, corner => Assert.Contains(all, point => point.SequenceEqual(corner)));
        Assert.All(corners.Zip(corners.Skip(1)), edge =>
            Assert.All(all, at =>
                Assert.True(
                    (edge.Second[0] - edge.First[0]) * (at[1] - edge.First[1]) >= (edge.Second[1] - edge.First[1]) * (at[0] - edge.First[0])
                )
            )
        );
    }

    [Fact]
    public void The_local_planes_distortion_is_that_of_a_sphere()
    {
        // Meridians converge by the difference in longitude times the sine of the latitude, and lengths stretch by c²/6.
        (double turn, double stretch) = Globe.DistortionOfLocalPlane(new PointSet([5, 63, 29, 63, 17, 63], 2));
        Near.Equal(
            [12 * double.SinPi(63.0 / 180), Math.Pow(double.DegreesToRadians(12) * double.CosPi(63.0 / 180), 2) / 6],
            [turn, stretch],
            relative: 0.02
        );
        Assert.Equal((0, 0), Globe.DistortionOfLocalPlane(new PointSet([0, 0], 2)));
    }

    private static bool[] Outside(Area area, Locations places)
    {
        bool[] isOutside = new bool[places.Count];
        area.MarkOutside(places, isOutside);
        return isOutside;
    }
}
