using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>A variogram's bins, with any model along the variogram's direction, or else along its own major and minor axes.</summary>
internal static class VariogramPlot
{
    private const int Steps = 256;

    public static Plot Of(EmpiricalVariogram variogram, CovarianceModel? model, double? azimuth)
    {
        var plot = new Plot("Variogram", "lag", "semivariance", new Plot.Curve("data", variogram.Lags, variogram.Values, AsPoints: true));
        if (model is null || variogram.Lags.Count == 0)
            return plot;
        double? major = ModelInput
            .PartsOf(model)
            .Select(part => part.Anisotropy)
            .FirstOrDefault(axes => axes is { Ratio: < 1 } or { VerticalRatio: < 1 })
            ?.Azimuth;
        double[] directions =
            azimuth is not null ? [azimuth.Value]
            : major is not null ? [major.Value, major.Value + 90]
            : [0];
        // From just above 0, where the nugget shows, to a little past the last bin.
        double[] lags =
        [
            .. Enumerable.Range(0, Steps + 1).Select(step => variogram.Lags[^1] * 1.03 * Math.Max(1e-6, (double)step / Steps)),
        ];
        IEnumerable<Plot.Curve> curves = directions.Select(direction => new Plot.Curve(
            major is null ? "model" : $"model at {direction % 180:F0} degrees",
            lags,
            Semivariances(model, lags, direction)
        ));
        return plot with { Curves = [.. plot.Curves, .. curves] };
    }

    private static double[] Semivariances(CovarianceModel model, double[] lags, double azimuth)
    {
        (double east, double north) = model.Dimension == 1 ? (1, 0) : double.SinCosPi(azimuth / 180);
        double[] direction = [east, north, 0],
            vectors = [.. lags.SelectMany(lag => direction.Take(model.Dimension).Select(component => lag * component))],
            values = new double[lags.Length];
        model.EvaluateVectors(Quantity.Semivariogram, new PointSet(vectors, model.Dimension), values);
        return values;
    }
}
