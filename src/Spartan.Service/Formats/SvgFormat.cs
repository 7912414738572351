using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>A labelled plot, drawn by OxyPlot.</summary>
internal sealed class SvgFormat() : Format("svg", "image/svg+xml; charset=utf-8", secondsPerValue: 5e-6)
{
    private const int MaxPoints = 10_000;

    private const int Width = 720,
        Height = 440;

    // OxyPlot's search for tick marks does not end outside this range.
    private const double MinMagnitude = 1e-100,
        MaxMagnitude = 1e100;

    private static readonly OxyColor LineColour = OxyColor.Parse("#2166AC"),
        PointColour = OxyColor.Parse("#D6604D");

    // Colours of Okabe and Ito's set, which colour-blind readers can tell apart.
    private static readonly OxyColor[] Palette =
    [
        .. "#0072B2 #D55E00 #009E73 #CC79A7 #E69F00 #56B4E9 #000000".Split().Select(OxyColor.Parse),
    ];

    public override bool IsPlot => true;

    public override bool ShowsCoordinates => true;

    public override void RequireHoldsCurve(int points, string path)
    {
        if (points > MaxPoints)
            throw new InvalidInputException(path, $"can hold at most {MaxPoints} values for an svg, but holds {points}");
    }

    public override Encoder Bind(Request request) => (answer, output) => output.Write(Draw(answer.Plot!()));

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
        {
            model.Legends.Add(
                new Legend
                {
                    LegendPosition = LegendPosition.RightBottom,
                    LegendPadding = 16,
                    LegendLineSpacing = 5,
                }
            );
        }

        foreach (Plot.Curve curve in plot.Curves)
        {
            bool asPoints = curve.AsPoints || curve.X.Count == 1;
            OxyColor colour =
                curve.Colour is { } number ? Palette[number % Palette.Length]
                : asPoints ? PointColour
                : LineColour;
            model.Series.Add(
                new LineSeries
                {
                    // The legend is measured in Helvetica and then clipped, so blanks leave room for a viewer's wider font.
                    Title = curve.Name?.PadRight(3 * curve.Name.Length / 2 + 1),
                    ItemsSource = curve.X.Zip(curve.Y, (x, y) => new DataPoint(x, y)).OrderBy(point => point.X).ToList(),
                    Color = asPoints ? OxyColors.Transparent : colour,
                    MarkerType = asPoints ? MarkerType.Circle : MarkerType.None,
                    MarkerFill = colour,
                    MarkerSize = 4,
                }
            );
        }

        // Many viewers ignore dominant-baseline, so text is placed without it.
        return SvgExporter.ExportToString(model, Width, Height, isDocument: false, useVerticalTextAlignmentWorkaround: true);
    }

    private static Axis AxisFor(Plot plot, AxisPosition position, string title, double[] values)
    {
        (double minimum, double maximum) = values.Length == 0 ? (0, 1) : (values.Min(), values.Max());
        double size = Math.Max(Math.Abs(minimum), Math.Abs(maximum));
        if (size > MaxMagnitude || (size < MinMagnitude && size > 0))
            throw new NotComputableException("The values are too large or too small to plot. Use other units, or another format.");
        bool logarithmic = plot.AllowsLogarithms && minimum > MinMagnitude && maximum > 1000 * minimum;
        Axis axis = logarithmic
            ? new LogarithmicAxis { StringFormat = "0e0" }
            : new LinearAxis
            {
                StringFormat = "G4",
                Minimum = minimum >= 0 ? 0 : double.NaN,
                MinimumRange = size > 0 ? size / 1000 : 1,
                MaximumPadding = 0.04,
            };
        (axis.Position, axis.Title, axis.AxisTitleDistance, axis.IntervalLength) = (position, title, 12, 70);
        (axis.MajorGridlineStyle, axis.MajorGridlineColor, axis.MinorTickSize) = (LineStyle.Solid, OxyColor.FromRgb(0xE8, 0xE8, 0xE8), 0);
        return axis;
    }
}
