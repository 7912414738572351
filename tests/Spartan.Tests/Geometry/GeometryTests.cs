using System.Numerics.Tensors;

namespace Spartan.Tests.Geometry;

public class GeometryTests
{
    [Theory]
    [MemberData(nameof(Generate.Seeds), 12, MemberType = typeof(Generate))]
    public void The_tree_finds_what_a_sort_finds_even_among_ties(int seed)
    {
        var random = new Random(seed);
        int dimension = 1 + seed % 3,
            maximum = random.Pick(1, 5, 32, 700),
            before = random.Pick(40, 600);
        double[] coordinates = random.Values(600 * dimension, 10);
        var points = new PointSet(seed % 2 == 0 ? coordinates : [.. coordinates.Select(x => Math.Round(x))], dimension);
        var tree = new KdTree(points, points.Count);
        var found = new Neighbours(maximum);
        for (int query = 0; query < 30; query++)
        {
            double[] target = [.. random.Values(dimension, 12).Select(x => Math.Round(x))];
            double radius = random.Pick(3, double.PositiveInfinity);
            double Squared(int i) => points.Point(i).Zip(target, (a, b) => (a - b) * (a - b)).Sum();
            found.Reset(radius);
            tree.Search(target, found, before);
            Assert.Equal(
                Enumerable.Range(0, before).Where(i => Squared(i) <= radius * radius).OrderBy(Squared).Take(maximum),
                found.Nearest().ToArray()
            );
        }
    }

    [Theory]
    [MemberData(nameof(Generate.Seeds), 9, MemberType = typeof(Generate))]
    public void No_ball_holds_more_points_than_its_bound(int seed)
    {
        var random = new Random(seed);
        int dimension = 1 + seed % 3;
        double radius = random.Wide(0.1, 0.5);
        PointSet points = random.Points(500, dimension);
        int Within(double[] centre) =>
            Enumerable.Range(0, 500).Count(i => TensorPrimitives.Distance<double>(points.Point(i), centre) <= radius);
        int fullest = Enumerable.Range(0, 200).Max(_ => Within(random.Values(dimension)));
        Assert.InRange(Crowding.MaxWithin(points, radius, default), fullest, 20 * fullest);
    }

    [Fact]
    public void A_cluster_on_a_corner_of_the_lattice_is_within_the_bound()
    {
        // The first point puts the corner of four cells, each 2.002 wide, amid the others.
        var points = new PointSet([0, 0, .. new Random(1).Values(800, 0.5).Select(x => x + 2 * 2.002)], 2);
        Assert.InRange(Crowding.MaxWithin(points, radius: 1, default), 400, 401);
    }

    // Geodesics on WGS 84, from PROJ's Geod.
    [Theory]
    [InlineData(179.99, 60, -179.99, 60, 1116.0000)]
    [InlineData(0, 89.9, 180, 89.95, 16754.0968)]
    [InlineData(5.7, 50.9, 6.9, 52.2, 166872.0681)]
    [InlineData(-70, -33, -70, -41, 887825.2481)]
    public void The_local_plane_keeps_geodesic_distances(double lon1, double lat1, double lon2, double lat2, double metres)
    {
        var degrees = new PointSet([lon1, lat1, lon2, lat2], 2);
        Locations plane = Globe.ToLocalPlane(degrees, degrees);
        Near.Equal(metres, TensorPrimitives.Distance<double>(plane.Point(0), plane.Point(1)), relative: 1e-6);
    }

    [Fact]
    public void The_local_plane_has_north_up_and_east_right()
    {
        Locations plane = Globe.ToLocalPlane(new PointSet([10, 50.01, 10.01, 50], 2), new PointSet([10, 50], 2));
        Near.Equal([0, 1112.3, 717.0, 0], [.. plane.Point(0), .. plane.Point(1)], 0.1);
    }

    [Fact]
    public void Chords_span_the_ellipsoid_and_a_pole_is_one_place()
    {
        Locations chords = Globe.ToChords(new PointSet([0, 90, 123, 90, 0, -90, 180, 0, -180, 0], 2));
        Near.Equal(2 * 6356752.314245, TensorPrimitives.Distance<double>(chords.Point(0), chords.Point(2)), 1e-5);
        Assert.Equal(chords.Point(0), chords.Point(1));
        Assert.Equal(chords.Point(3), chords.Point(4));
    }

    [Fact]
    public void Web_Mercator_is_inverted() =>
        Near.Equal([10, 60], Globe.FromWebMercator(new PointSet([1113194.9079327357, 8399737.889818355], 2)).Point(0), 1e-12);

    [Fact]
    public void A_latitude_beyond_the_pole_is_refused() =>
        Assert.Contains("latitude", Assert.ThrowsAny<ArgumentException>(() => Globe.ToChords(new PointSet([50, 91], 2))).Message);

    [Fact]
    public void A_cell_is_found_through_rounding_but_not_beside_it()
    {
        var grid = new Grid(10, 10, dx: 0.1);
        Assert.Equal(73, grid.CellAt([0.3, 0.7]));
        Assert.Equal(-1, grid.CellAt([0.3 + 1e-12, 0.7]));
        Assert.Equal(-1, grid.CellAt([1, 0.7]));
    }
}
