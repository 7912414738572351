using static Spartan.Service.Tests.Effects.Checks;

namespace Spartan.Service.Tests.Effects;

/// <summary>The options of a layer, on a tile asked for directly and on one reached through TileJSON.</summary>
public class TileTests
{
    private const string TileRoutes = "tiles tilejson";

    private static readonly TileLayer Tile = new();
    private static readonly double[] Plain = Tile.Expected();

    public static TheoryData<string> EachRoute => [.. TileRoutes.Split(' ')];

    [Theory]
    [InlineData(3, 1, 6)]
    [InlineData(9, 263, 169)]
    [InlineData(14, 16383, 2)]
    [Covers("tiles", "z", "x", "y")]
    public async Task A_tile_is_the_window_of_the_XYZ_scheme(int zoom, int x, int y)
    {
        var tile = new TileLayer(zoom, x, y);
        AssertClose(tile.Expected(), (await tile.Get("tiles", "npy")).Array);
    }

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(TileRoutes, "model", "seed", "firstRealization")]
    public async Task The_seed_and_the_realisation_pick_the_librarys_draw(string route)
    {
        TileLayer other = Tile with { Seed = 77 };
        AssertClose(other.Expected(realization: 3), (await other.Get(route, "npy", "firstRealization=3")).Array);
    }

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(TileRoutes, "tileSize")]
    public async Task A_larger_tile_has_finer_pixels_on_the_same_ground(string route) =>
        AssertClose(Tile.Expected(size: 512), (await Tile.Get(route, "npy", "tileSize=512")).Array);

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(TileRoutes, "latitude")]
    public async Task A_latitude_shrinks_map_metres_by_its_cosine(string route) =>
        AssertClose(Tile.Expected(groundScale: Math.Cos(52 * Math.PI / 180)), (await Tile.Get(route, "npy", "latitude=-52")).Array);

    [Fact]
    public async Task A_latitude_does_not_move_a_tif_on_the_map() =>
        AssertClose(
            [Tile.West, Tile.North, Tile.Width / 256, Tile.Width / 256],
            new GeoTiff(await Tile.Get("tiles", "tif", "latitude=-52")).Placement
        );

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(TileRoutes, "mean", "transform")]
    public async Task The_mean_is_added_once_and_then_lognormal_takes_the_exponential(string route)
    {
        AssertClose(Plain.Select(value => 1.5 + value), (await Tile.Get(route, "npy", "mean=1.5")).Array);
        AssertClose(Plain.Select(value => Math.Exp(1.5 + value)), (await Tile.Get(route, "npy", "mean=1.5&transform=lognormal")).Array);
    }

    [Fact]
    [Covers("tiles", "extension", "mean", "transform")]
    public async Task A_png_spans_three_standard_deviations_round_the_mean()
    {
        Images.AssertGreys([.. Plain.Select(value => 1 + value)], -5, 7, await Tile.Get("tiles", "png", "mean=1&colormap=gray"));
        Images.AssertGreys(
            [.. Plain.Select(value => Math.Exp(1 + value))],
            Math.Exp(-5),
            Math.Exp(7),
            await Tile.Get("tiles", "png", "mean=1&transform=lognormal&colormap=gray")
        );
    }

    [Theory]
    [InlineData(64)]
    [InlineData(32)]
    [Covers("tiles", "extension", "dtype")]
    public async Task Npy_and_tif_hold_the_values_in_the_dtype_and_a_tif_lies_in_its_place(int bits)
    {
        double[] values = Images.NpyValues(await Tile.Get("tiles", "npy", $"dtype=float{bits}"), bits);
        AssertClose(Plain, values, bits == 64 ? 1e-9 : 1e-7);
        var tiff = new GeoTiff(await Tile.Get("tiles", "tif", $"dtype=float{bits}"));
        AssertClose(values, tiff.Values(), tolerance: 0);
        AssertClose([Tile.West, Tile.North, Tile.Width / 256, Tile.Width / 256], tiff.Placement);
        Assert.Equal((bits, 3857), (tiff.Bits, tiff.ProjectedEpsgCode));
    }

    [Fact]
    [Covers("tilejson", "tileSize", "mean", "transform", "rescale")]
    public async Task TileJSON_states_the_size_and_the_colour_scale_of_its_tiles()
    {
        async Task<double[]> Stated(string options) =>
            [.. new[] { "tileSize", "rescale" }.SelectMany((await Tile.TileJson(options)).Numbers)];
        AssertClose([256, -5, 7], await Stated("mean=1"));
        AssertClose([256, Math.Exp(-5), Math.Exp(7)], await Stated("mean=1&transform=lognormal"));
        AssertClose([512, -1, 2.5], await Stated("tileSize=512&rescale=-1,2.5"));
    }

    [Fact]
    [Covers("tilejson", "format")]
    public async Task The_format_of_TileJSON_is_not_passed_on_to_its_tiles() =>
        Images.AssertGreys(Plain, -6, 6, await Tile.Get("tilejson", "png", "format=json&colormap=gray"));
}
