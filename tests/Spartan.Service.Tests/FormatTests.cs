using System.Globalization;
using System.Runtime.InteropServices;
using System.Xml.Linq;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Tests.Effects;
using Spartan.Simulation;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

public class FormatTests
{
    private const string Field = $"/v1/fields?{Query}&nx=5&ny=3&dx=2&x0=100&y0=40&seed=1";

    private static readonly double[] Expected = Draw();

    [Fact]
    public async Task Every_array_format_holds_the_librarys_values()
    {
        const string Two = Field + "&realizations=2";
        Reply npy = await Shared.Get(Two),
            json = await Shared.Get(Two, ("Accept", "text/html, application/json;q=0.9, */*;q=0.8"));
        Assert.Equal(Expected, npy.Array);
        Assert.Contains("{'descr': '<f8', 'fortran_order': False, 'shape': (2, 3, 5), }", npy.Text);
        Assert.Equal(
            ["2,3,5", "1", "certified", "368"],
            new[] { "Spartan-Shape", "Spartan-Seed", "Spartan-Method", "Content-Length" }.Select(name => npy.Headers[name])
        );
        Assert.Equal(Expected, json.Numbers("values"));
        Assert.Equal(Expected[15 + 10 + 4], (double)json.Json["values"]![1]![2]![4]!);
        Assert.Equal(
            Expected.Select(value => (float)value),
            MemoryMarshal.Cast<byte, float>((await Shared.Get(Two + "&format=raw&dtype=float32")).Body).ToArray()
        );

        string[] lines = (await Shared.Get(Two + "&format=csv")).Text.Split('\n');
        Assert.Equal(
            ["realization,x,y,value", FormattableString.Invariant($"1,108,44,{Expected[^1]}"), ""],
            [lines[0], lines[30], lines[31]]
        );
    }

    [Fact]
    public async Task A_png_is_north_up_on_its_reported_scale()
    {
        Reply reply = await Shared.Get(Field + "&format=png&colormap=gray_r");
        double[] field = Expected[..15];
        Assert.Equal(
            [field.Min(), field.Max()],
            reply.Headers["Spartan-Rescale"].Split(',').Select(end => double.Parse(end, CultureInfo.InvariantCulture))
        );
        Assert.Equal(
            field.Select(value => 255 - (int)Math.Round(255 * (value - field.Min()) / (field.Max() - field.Min()))),
            Images.Colours(reply).Select(colour => colour[3] == 0 ? -1 : colour[0])
        );
    }

    [Fact]
    public async Task A_target_with_no_neighbour_is_missing_in_every_format()
    {
        Task<Reply> Krige(string format) =>
            Shared.Upload($"/v1/kriging?{Query}&nx=2&ny=1&dx=50&maxDistance=9&format={format}", "x,y,value\n0,0,3", "text/csv");
        Assert.Equal("[[3,null]]", (await Krige("json")).Json["estimate"]!.ToJsonString());
        Reply npy = await Krige("npy");
        Assert.Equal([3, double.NaN, 0, double.NaN], npy.Array);
        Assert.Equal("x,y,estimate,variance\n0,0,3,0\n50,0,,\n", (await Krige("csv")).Text);
        Reply picture = await Krige("png&colormap=gray&rescale=0,3");
        byte[][] pixels = Images.Colours(picture);
        Assert.Equal(2, pixels.Length);
        Assert.Equal([255, 255, 255, 255], pixels[0]);
        Assert.Equal(0, pixels[1][3]);
        Assert.Contains("1 of 2 targets", picture.Headers["Spartan-Warnings"]);
    }

    [Theory]
    [InlineData(28992, 1, 3072)]
    [InlineData(4326, 2, 2048)]
    [InlineData(4647, 1, 3072)]
    [InlineData(7844, 2, 2048)]
    public async Task A_GeoTIFF_has_its_corner_its_keys_and_a_band_for_each_realisation(int code, int modelType, int key)
    {
        var tiff = new GeoTiff(await Shared.Get(Field + $"&format=tiff&realizations=2&crs=EPSG:{code}"));
        Assert.Equal([0, 0, 0, 99, 45, 0, 2, 2, 0], [.. tiff.Tag(GeoTiff.TagCode.TiePoint), .. tiff.Tag(GeoTiff.TagCode.PixelScale)]);
        Assert.Equal([1, 1, 0, 3, 1024, 0, 1, modelType, 1025, 0, 1, 1, key, 0, 1, code], tiff.Tag(GeoTiff.TagCode.GeoKeys));
        Assert.Equal("nan\0", string.Concat(tiff.Tag(GeoTiff.TagCode.NoData).Select(letter => (char)letter)));
        Assert.Equal(Expected, tiff.Values());
    }

    [Theory]
    [InlineData("covariance?lags=0,5,30&quantity=semivariogram", "semivariogram")]
    [InlineData("covariance?lags=1e9", "lag")]
    [InlineData("spectral-density?wavenumbers=0.001,1,100", "wavenumber")]
    [InlineData("scale-spectrum?alphas=0,1", "alpha")]
    public async Task An_svg_is_a_labelled_plot(string route, string label) =>
        Assert.Contains(
            label,
            XDocument.Parse((await Shared.Get($"/v1/{route}&{Query}&format=svg")).Ok().Text).Descendants().Select(element => element.Value)
        );

    [Theory]
    [InlineData("&mean=800&transform=lognormal", "float64")]
    [InlineData("&mean=1e40&dtype=float32", "float32")]
    public async Task Values_beyond_their_type_are_refused_before_the_first_byte(string options, string type) =>
        (await Shared.Get(Field + options)).Refused(422, type);

    private static double[] Draw()
    {
        double[] fields = new double[30];
        FieldPlan.Certified(new SpartanModel(10, 1.5, 10), new Grid(5, 3, dx: 2)).Draw(1, 0, fields);
        return fields;
    }

    [Fact]
    public async Task Gaps_do_not_hide_the_range_of_the_other_values()
    {
        Task<Reply> Map(string options, double scale) =>
            Shared.Upload(
                $"/v1/kriging?type=exponential&variance=1&range=5&mask=hull&nx=13&ny=11&layer=estimate&format={options}",
                $"x,y,value\n1,1,{20 * scale}\n9,2,{30 * scale}\n4,9,{25 * scale}",
                "text/csv"
            );
        Assert.Equal("20,30", (await Map("png", 1)).Ok().Headers["Spartan-Rescale"]);
        (await Map("npy&dtype=float32", 1e38)).Refused(422, "float32");
    }
}
