using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace Spartan.Service.Formats;

/// <summary>A plot of curves. Its text is our own, never a user's.</summary>
internal sealed record Plot(string Title, string XLabel, string YLabel, params Plot.Curve[] Curves)
{
    /// <summary>Whether an axis is logarithmic when its values are all positive and span over three decades.</summary>
    public bool AllowsLogarithms { get; init; }

    public sealed record Curve(string Name, IReadOnlyList<double> X, IReadOnlyList<double> Y, bool AsPoints = false);
}

/// <summary>A labelled plot, drawn by OxyPlot.</summary>
internal static class SvgFormat
{
    public const int MostPoints = 10_000;

    public static Format Svg { get; } =
        new("svg", "image/svg+xml; charset=utf-8", [], _ => (answer, output) => output.Write(Draw(answer.Plot!())));

    private static string Draw(Plot plot)
    {
        var model = new PlotModel
        {
            Title = plot.Title,
            TitleFontSize = 15,
            TitlePadding = 10,
            DefaultFont = "Helvetica, Arial, sans-serif",
            Background = OxyColors.White,
            PlotAreaBorderColor = OxyColors.Gray,
            PlotMargins = new OxyThickness(78, 8, 14, 48),
        };
        model.Axes.Add(AxisFor(plot, AxisPosition.Bottom, plot.XLabel, [.. plot.Curves.SelectMany(curve => curve.X)]));
        model.Axes.Add(AxisFor(plot, AxisPosition.Left, plot.YLabel, [.. plot.Curves.SelectMany(curve => curve.Y)]));
        if (plot.Curves.Length > 1)
            model.Legends.Add(new Legend { LegendPosition = LegendPosition.RightBottom, LegendPadding = 16 });
        foreach (Plot.Curve curve in plot.Curves)
        {
            bool asPoints = curve.AsPoints || curve.X.Count == 1;
            model.Series.Add(
                new LineSeries
                {
                    Title = curve.Name,
                    ItemsSource = curve.X.Zip(curve.Y, (x, y) => new DataPoint(x, y)).OrderBy(point => point.X).ToList(),
                    Color = asPoints ? OxyColors.Transparent : OxyColor.FromRgb(0x21, 0x66, 0xAC),
                    LineStyle = model.Series.Count > 1 ? LineStyle.Dash : LineStyle.Solid,
                    MarkerType = asPoints ? MarkerType.Circle : MarkerType.None,
                    MarkerFill = OxyColor.FromRgb(0xD6, 0x60, 0x4D),
                    MarkerSize = 4,
                }
            );
        }

        // Many viewers ignore dominant-baseline, so text is placed without it.
        return SvgExporter.ExportToString(model, 720, 440, isDocument: false, useVerticalTextAlignmentWorkaround: true);
    }

    private static Axis AxisFor(Plot plot, AxisPosition position, string title, double[] values)
    {
        (double least, double most) = values.Length == 0 ? (0, 1) : (values.Min(), values.Max());
        double size = Math.Max(Math.Abs(least), Math.Abs(most));
        // OxyPlot's search for tick marks does not end outside this range.
        if (size > 1e100 || (size < 1e-100 && size > 0))
            throw new NotComputableException("The values are too large or too small to plot. Use other units, or another format.");
        bool logarithmic = plot.AllowsLogarithms && least > 1e-100 && most > 1000 * least;
        Axis axis = logarithmic
            ? new LogarithmicAxis { StringFormat = "0e0" }
            : new LinearAxis
            {
                StringFormat = "G4",
                Minimum = least >= 0 ? 0 : double.NaN,
                MinimumRange = size > 0 ? size / 1000 : 1,
                MaximumPadding = 0.04,
            };
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.IntervalLength) = (position, title, 12, 70);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.FromRgb(0xE8, 0xE8, 0xE8), 0);
        return axis;
    }
}
