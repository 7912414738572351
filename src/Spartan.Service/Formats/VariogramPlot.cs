using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;

namespace Spartan.Service.Formats;

/// <summary>An empirical variogram, with the options that say which pairs it holds.</summary>
internal sealed record DirectedVariogram(VariogramOptions Options, EmpiricalVariogram Bins)
{
    public static DirectedVariogram Of(Samples samples, VariogramOptions options, Work work) =>
        new(options, EmpiricalVariogram.Estimate(samples, options, work.Memory, work.Cancellation));
}

/// <summary>Variograms' bins as points, each with the line that a model expects of the same pairs.</summary>
internal static class VariogramPlot
{
    private const int Steps = 256;

    public static Plot Of(DirectedVariogram[] variograms, Samples samples, CovarianceModel? model, Work work)
    {
        List<Plot.Curve> curves = [];
        foreach ((int number, (VariogramOptions options, EmpiricalVariogram bins)) in variograms.Index())
        {
            // One variogram's points and line have colours of their own. Of several, each pair shares one, and one entry in the legend.
            int? colour = variograms.Length > 1 ? number : null;
            curves.Add(
                new Plot.Curve(colour is null ? "data" : NameOf(options), bins.Lags, bins.Values, AsPoints: true) { Colour = colour }
            );
            if (model is not null && AnisotropyOf(model) is not null && bins.Lags.Count > 0)
            {
                var expected = EmpiricalVariogram.ExpectedOf(model, samples, options, work.Memory, work.Cancellation);
                curves.Add(
                    new Plot.Curve(colour is null ? "model, over the same pairs" : null, expected.Lags, expected.Values) { Colour = colour }
                );
            }
        }

        double[] lags = [.. variograms.SelectMany(variogram => variogram.Bins.Lags)];
        if (model is not null && AnisotropyOf(model) is null && lags.Length > 0)
            curves.Add(SmoothCurve(model, lags.Max(), meanError: samples.Errors?.Average() ?? 0));
        return new Plot("Variogram", "lag", "semivariance", [.. curves]);
    }

    /// <summary>The directions that show a model's anisotropy, unless the options have one already.</summary>
    public static VariogramOptions[] DirectionsOf(CovarianceModel model, VariogramOptions options) =>
        options.Azimuth is not null || AnisotropyOf(model) is not { } axes ? [options]
        : model.Dimension == 2 ? [options with { Azimuth = axes.Azimuth }, options with { Azimuth = (axes.Azimuth + 90) % 180 }]
        :
        [
            options with
            {
                Azimuth = axes.Azimuth,
                Dip = 180 * double.AtanPi(double.TanPi(axes.Dip / 180)),
            },
            options with
            {
                Azimuth = (axes.Azimuth + 90) % 180,
                Dip = 0,
            },
            options with
            {
                Dip = 90,
            },
        ];

    private static Anisotropy? AnisotropyOf(CovarianceModel model) =>
        ModelInput.PartsOf(model).Select(part => part.Anisotropy).FirstOrDefault(axes => axes is { Ratio: < 1 } or { VerticalRatio: < 1 });

    private static string NameOf(VariogramOptions options) =>
        options.Dip switch
        {
            90 or -90 => "vertical",
            { } dip => $"azimuth {options.Azimuth ?? 0:F0}, dip {dip:F0}",
            null => $"azimuth {options.Azimuth:F0}",
        };

    /// <summary>
    /// From just above 0, where the nugget shows, to a little past the last bin. Measurement errors raise every bin alike.
    /// </summary>
    private static Plot.Curve SmoothCurve(CovarianceModel model, double lastLag, double meanError)
    {
        double[] lags = [.. Enumerable.Range(0, Steps + 1).Select(step => lastLag * 1.03 * Math.Max(1e-6, (double)step / Steps))],
            values = new double[Steps + 1];
        model.Evaluate(Quantity.Semivariogram, lags, values);
        return new Plot.Curve(
            meanError > 0 ? "model and measurement error" : "model",
            lags,
            [.. values.Select(value => value + meanError)]
        );
    }
}
