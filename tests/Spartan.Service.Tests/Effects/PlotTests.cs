using System.Xml.Linq;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>An svg draws the right numbers. Known points fix the scales of its axes, and everything else is read by those.</summary>
public class PlotTests
{
    // Pixels are written to four decimals, on axes some hundreds of pixels long.
    private const double Tolerance = 1e-4;
    private const string Exponential = "type=exponential&variance=2&range=30&nugget=0.3";

    private static readonly Site[] Sites = Survey.Simulate(50);

    [Theory]
    [InlineData("covariance?quantity=semivariogram&lags", new[] { 1.0, 10, 25, 40, 90 }, "values")]
    [InlineData("spectral-density?wavenumbers", new[] { 0, 0.01, 0.03, 0.05, 0.1 }, "values")]
    [InlineData("scale-spectrum?alphas", new[] { 0, 0.1, 0.25, 0.3, 0.45 }, "scales")]
    [Covers("covariance spectral-density scale-spectrum", "format")]
    public async Task A_curve_passes_through_the_values_of_the_json_answer(string route, double[] inputs, string result)
    {
        string url = $"/v1/{route}={string.Join(',', inputs)}&{Exponential}";
        double[][] expected = [.. inputs.Zip((await Shared.Get(url)).Numbers(result), (x, y) => new[] { x, y })];
        ReadAxes(expected, Assert.Single(Curves(await Shared.Get(url + "&format=svg"))));
    }

    [Theory]
    [InlineData("variogram")]
    [InlineData("fit")]
    [Covers("variogram fit", "format", "model", "maxLag", "bins")]
    public async Task A_variograms_bins_are_drawn_under_the_models_curve(string route)
    {
        Reply svg = await Sites.SendTo($"{route}?{Exponential}&maxLag=60&bins=6&format=svg");
        Func<double[], double[]> valueAt = ReadBins(svg, Textbook.Variogram(Sites, new Binning(60, 6)));
        double[][] curve = [.. Assert.Single(Curves(svg)).Select(valueAt)];
        AssertClose(curve.Select(point => 2.3 - 2 * Math.Exp(-point[0] / 30)), curve.Select(point => point[1]), Tolerance);
    }

    [Theory]
    [InlineData("variogram")]
    [InlineData("fit")]
    [Covers("variogram", "errorColumn")]
    public async Task The_bins_are_of_the_residuals_and_the_curve_has_the_mean_error(string route)
    {
        Site[] sites = [.. Sites.Select((site, i) => site with { Error = i % 2 })];
        Reply svg = await sites.SendTo($"{route}?{Exponential}&maxLag=60&bins=6&trend=linear&errorColumn=error&format=svg");
        Func<double[], double[]> valueAt = ReadBins(
            svg,
            Textbook.Variogram(Textbook.Residuals(sites, new() { TrendDegree = 1 }), new Binning(60, 6))
        );
        double[][] curve = [.. Assert.Single(Curves(svg)).Select(valueAt)];
        AssertClose(curve.Select(point => 2.8 - 2 * Math.Exp(-point[0] / 30)), curve.Select(point => point[1]), Tolerance);
    }

    private static Func<double[], double[]> ReadBins(Reply svg, Bin[] bins) =>
        ReadAxes(
            [.. bins.Select(bin => new[] { bin.Lag, bin.Value })],
            [
                .. Shapes(svg, "ellipse")
                    .Select(dot => new[] { (double)dot.Attribute("cx")!, (double)dot.Attribute("cy")! })
                    .Take(bins.Length),
            ]
        );

    /// <summary>Finds the map from pixels to values by the first and last points, and checks it on the others.</summary>
    private static Func<double[], double[]> ReadAxes(double[][] values, double[][] pixels)
    {
        double[] valueSpan = values[^1].Minus(values[0]),
            pixelSpan = pixels[^1].Minus(pixels[0]);
        double[] ValueAt(double[] pixel) =>
            [.. pixel.Minus(pixels[0]).Select((offset, axis) => values[0][axis] + offset * valueSpan[axis] / pixelSpan[axis])];
        // Values grow to the right and upwards, and an svg's y grows downwards.
        Assert.True(valueSpan[0] / pixelSpan[0] > 0 && valueSpan[1] / pixelSpan[1] < 0);
        AssertClose(values.SelectMany(point => point), pixels.SelectMany(ValueAt), Tolerance);
        return ValueAt;
    }

    /// <summary>The lines in the curves' blue, less the legend's sample of two points.</summary>
    private static IEnumerable<double[][]> Curves(Reply svg) =>
        Shapes(svg, "polyline")
            .Where(line => ((string)line.Attribute("style")!).Contains("stroke:rgb(33,102,172)", StringComparison.Ordinal))
            .Select(line => ((string)line.Attribute("points")!).Split(' ', ',').Select(Images.Number).Chunk(2).ToArray())
            .Where(points => points.Length > 2);

    private static IEnumerable<XElement> Shapes(Reply svg, string name) =>
        XDocument.Parse(svg.Ok().Text).Descendants().Where(element => element.Name.LocalName == name);
}
