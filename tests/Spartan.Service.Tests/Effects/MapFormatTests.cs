using MathNet.Numerics.Statistics;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>A picture or a GeoTIFF shows the numbers of the npy answer, which the other tests hold to independent values.</summary>
public class MapFormatTests
{
    private const string PictureRoutes = "fields kriging tiles tilejson",
        Exponential = "type=exponential&variance=2&range=30";

    private static readonly Site[] Sites = Survey.Simulate(12);

    // The first and last colours of matplotlib's maps of these names. Cividis has two tables, and this is that of R's viridis.
    private static readonly Dictionary<string, (string First, string Last)> Ends = new()
    {
        ["viridis"] = ("440154", "FDE725"),
        ["magma"] = ("000004", "FCFDBF"),
        ["inferno"] = ("000004", "FCFFA4"),
        ["plasma"] = ("0D0887", "F0F921"),
        ["cividis"] = ("00204D", "FFEA46"),
        ["bwr"] = ("0000FF", "FF0000"),
        ["gray"] = ("000000", "FFFFFF"),
    };

    public static TheoryData<string> EachRoute => [.. PictureRoutes.Split(' ')];

    public static TheoryData<string> EachColormap => [.. Ends.Keys];

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(PictureRoutes, "rescale")]
    [Covers("fields kriging", "format")]
    public async Task Colours_run_evenly_between_the_ends_of_the_rescale_and_stop_there(string route)
    {
        double[] values = (await Map(route, "npy")).Array;
        (double least, double most) = (values.LowerQuartile(), values.UpperQuartile());
        Images.AssertGreys(values, least, most, await Map(route, "png", $"colormap=gray&rescale={least},{most}"));
    }

    [Theory]
    [MemberData(nameof(EachRoute))]
    [Covers(PictureRoutes, "colormap")]
    public async Task The_colours_are_viridis_unless_others_are_named(string route)
    {
        await AssertEnds(route, "", Ends["viridis"].First, Ends["viridis"].Last);
        await AssertEnds(route, "colormap=plasma_r", Ends["plasma"].Last, Ends["plasma"].First);
    }

    [Theory]
    [MemberData(nameof(EachColormap))]
    [Covers("fields", "colormap")]
    public async Task A_colormap_has_its_published_ends_and_reversed_it_swaps_them(string name)
    {
        await AssertEnds("fields", $"colormap={name}", Ends[name].First, Ends[name].Last);
        await AssertEnds("fields", $"colormap={name}_r", Ends[name].Last, Ends[name].First);
    }

    // Strips are 256 KB, so each band of this grid has two or three, and the last is short.
    [Theory]
    [InlineData("fields", "&seed=1&realizations=3", 64)]
    [InlineData("fields", "&seed=1&realizations=3", 32)]
    [InlineData("kriging", "", 64)]
    [InlineData("kriging", "", 32)]
    [Covers("fields kriging", "format", "dtype")]
    [Covers("grid", "crs")]
    public async Task A_GeoTIFF_of_several_strips_and_bands_is_read_by_its_offsets(string route, string options, int bits)
    {
        string url = $"{route}?{Exponential}&nx=200&ny=370&dx=0.5&dy=0.25&x0=3&y0=7&crs=EPSG:28992{options}";
        var tiff = new GeoTiff(await Ask($"{url}&format=tiff&dtype=float{bits}"));
        Assert.InRange(tiff.StripsPerBand, 2, 370);
        AssertClose(Images.Rounded((await Ask($"{url}&format=npy")).Array, bits), tiff.Values(), tolerance: 0);
        AssertClose([3 - 0.25, 7 + 369.5 * 0.25, 0.5, 0.25], tiff.Placement);
        Assert.Equal((bits, 28992), (tiff.Bits, tiff.ProjectedEpsgCode));
    }

    /// <summary>A colour may be one level off, as the published ones are fractions that can be rounded or cut.</summary>
    private static async Task AssertEnds(string route, string options, string first, string last)
    {
        double[] values = (await Map(route, "npy")).Array;
        byte[][] colours = Images.Colours(await Map(route, "png", $"{options}&rescale={values.Min()},{values.Max()}"));
        Assert.Equal(
            Convert.FromHexString(first + last).Select(level => (int)level),
            [.. colours[Array.IndexOf(values, values.Min())][..3], .. colours[Array.IndexOf(values, values.Max())][..3]],
            (expected, actual) => Math.Abs(expected - actual) <= 1
        );
    }

    private static Task<Reply> Map(string route, string format, string options = "") =>
        route switch
        {
            "fields" => Ask($"fields?{Exponential}&nx=9&ny=7&dx=12&seed=1&format={format}&{options}"),
            "kriging" => Ask($"kriging?{Exponential}&nx=9&ny=7&dx=12&layer=estimate&format={format}&{options}"),
            _ => new TileLayer().Get(route, format, options),
        };

    private static Task<Reply> Ask(string url) =>
        url.StartsWith("kriging", StringComparison.Ordinal) ? Sites.SendTo(url) : Shared.Get($"/v1/{url}");
}
