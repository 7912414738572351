using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Service.Formats;
using Spartan.Service.Queue;
using Spartan.Service.Requests;

namespace Spartan.Service.Covariance;

/// <summary>Covariances, spectra and scales. Small requests skip the queue.</summary>
internal static class CovarianceRoutes
{
    private const string Tag = "Covariance",
        Model = """ "model": {"type": "spartan", "eta0": 10, "eta1": -1.5, "xi": 10} """;

    private static readonly Format[] CurveFormats = [.. Format.ForArrays, SvgFormat.Svg];
    private static readonly Field Lags = new("lags", FieldKind.Vectors, "Distances, or lag vectors.");
    private static readonly Field Wavenumbers = new("wavenumbers", FieldKind.Numbers, "Wavenumbers, in radians per unit length.");
    private static readonly Field[] Values = [new("values", FieldKind.Numbers, "A value for each one asked.")];

    public static ComputeRoute Covariance { get; } =
        new(
            "/v1/covariance",
            Tag,
            "The covariance, correlation or semivariogram at lags.",
            [ModelBinder.Field, Lags, Field.Choice<Quantity>("quantity", "What to evaluate; by default covariance.")],
            CurveFormats,
            BindCovariance
        )
        {
            Example = $$"""{ {{Model}}, "lags": [0, 10, 20, 40] }""",
            BodyField = Lags,
            Answers = Values,
        };

    public static ComputeRoute Matrix { get; } =
        new(
            "/v1/covariance-matrix",
            Tag,
            "The covariances between points.",
            [
                ModelBinder.Field,
                new("points", FieldKind.Vectors, "The points of the rows."),
                new("otherPoints", FieldKind.Vectors, "The points of the columns; by default the same."),
            ],
            Format.ForArrays,
            BindMatrix
        )
        {
            Example = $$"""{ {{Model}}, "points": [[0, 0], [3, 4], [20, 0]] }""",
            Answers = [new("values", FieldKind.Vectors, "A row for each of points.")],
        };

    public static ComputeRoute SpectralDensity { get; } =
        new(
            "/v1/spectral-density",
            Tag,
            "The spectral density at wavenumbers.",
            [ModelBinder.Field, Wavenumbers],
            CurveFormats,
            BindSpectralDensity
        )
        {
            Example = $$"""{ {{Model}}, "wavenumbers": [0, 0.05, 0.1, 0.2] }""",
            BodyField = Wavenumbers,
            Answers = Values,
        };

    public static ComputeRoute IntegralRange { get; } =
        new(
            "/v1/integral-range",
            Tag,
            "The integral range and the variance.",
            [ModelBinder.Field],
            [JsonFormat.Json, CsvFormat.Csv],
            BindIntegralRange
        )
        {
            Example = $$"""{ {{Model}} }""",
            Answers =
            [
                new("integralRange", FieldKind.Number, "(S(0) / C(0))^(1/d)."),
                new("variance", FieldKind.Number, "The variance without the nugget."),
            ],
        };

    public static ComputeRoute ScaleSpectrum { get; } =
        new(
            "/v1/scale-spectrum",
            Tag,
            "The paper's spectrum of length scales.",
            [ModelBinder.Field, new("alphas", FieldKind.Numbers, "Orders from 0 to 1; by default 0, 0.05, ... 1.")],
            CurveFormats,
            BindScaleSpectrum
        )
        {
            Example = $$"""{ {{Model}}, "alphas": [0, 0.5, 0.9] }""",
            Answers =
            [
                new("alphas", FieldKind.Numbers, "The orders."),
                new("scales", FieldKind.Numbers, "λ at each."),
                new("ranges", FieldKind.Numbers, "2πλ at each."),
            ],
        };

    private delegate void Evaluation(ReadOnlySpan<double> input, Span<double> values, CancellationToken cancellation);

    /// <summary>Whether so many values could take more than a few milliseconds.</summary>
    private static bool IsHeavy(CovarianceModel model, double count) =>
        count * model.Parts.Sum(part => part.NeedsQuadrature ? 256 : 1) > 4096;

    private static Job BindCovariance(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        Quantity quantity = request.Fields.Choice<Quantity>("quantity") ?? Quantity.Covariance;
        NumberArray lags = request.Fields.Vectors("lags") ?? throw request.Fields.Missing("lags");
        // Rows of one number are R's boxed distances, unless space itself has one dimension.
        if (lags.Width is null || (lags.Width == 1 && model.Dimension > 1))
        {
            return Curve(
                request,
                model,
                lags,
                "lags",
                new Plot($"{quantity} of the {TypeOf(model)} model", "lag", Field.Keyword(quantity)),
                (input, values, cancellation) => model.Evaluate(quantity, input, values, cancellation)
            );
        }

        if (request.Format == SvgFormat.Svg)
            throw request.Fields.Invalid("lags", "must be distances, not vectors, for an svg");
        PointSet vectors = PlacesBinder.Points(request, "lags", model.Dimension)!;
        return new Job(IsHeavy(model, vectors.Count), work =>
        {
            Scratch values = work.Buffer(vectors.Count, "The answer");
            model.EvaluateVectors(quantity, vectors, values.Span, work.Cancellation);
            return new Answer { Layers = Layers.Of([vectors.Count], values).At(new Places(vectors, null, [])) };
        });
    }

    private static Job BindSpectralDensity(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        NumberArray wavenumbers = request.Fields.Numbers("wavenumbers") ?? throw request.Fields.Missing("wavenumbers");
        var plot = new Plot($"Spectral density of the {TypeOf(model)} model", "wavenumber", "spectral density") { AllowsLogarithms = true };
        return Curve(request, model, wavenumbers, "wavenumbers", plot, model.SpectralDensity);
    }

    private static Job Curve(Request request, CovarianceModel model, NumberArray input, string name, Plot plot, Evaluation evaluate)
    {
        request.RequireValues(input.Length, $"The number of {name}");
        RequirePlottable(request, input.Length, name);
        return new Job(IsHeavy(model, input.Length), work =>
        {
            // Only a table and a plot show the input again; otherwise the values take its place.
            double[] shown = request.Format == CsvFormat.Csv || request.Format == SvgFormat.Svg ? input.Values.ToArray() : [];
            evaluate(input.Values, input.Values, work.Cancellation);
            return new Answer
            {
                Layers = new Layers([input.Length], 1, consume => consume(input.Values))
                {
                    Coordinates = (PointSet.Of(shown.Length, 1, (i, point) => point[0] = shown[i]), [plot.XLabel]),
                },
                Plot = () => plot with { Curves = [new(plot.YLabel, shown, input.Values.ToArray())] },
            };
        });
    }

    private static Job BindMatrix(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        PointSet rows = PlacesBinder.Points(request, "points", model.Dimension) ?? throw request.Fields.Missing("points");
        PointSet columns = PlacesBinder.Points(request, "otherPoints", model.Dimension) ?? rows;
        double entries = (double)rows.Count * columns.Count;
        request.RequireValues(entries, "The number of entries");
        return new Job(IsHeavy(model, entries), work =>
        {
            Scratch values = work.Buffer((long)entries, "The matrix");
            model.CovarianceMatrix(rows, columns, values.Span, work.Cancellation);
            return new Answer { Layers = Layers.Of([rows.Count, columns.Count], values) };
        });
    }

    private static Job BindIntegralRange(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        return new Job(IsHeavy: false, _ => new Answer
        {
            Properties = new JsonObject { ["integralRange"] = model.IntegralRange, ["variance"] = model.Variance },
        });
    }

    private static Job BindScaleSpectrum(Request request)
    {
        CovarianceModel model = ModelBinder.Model(request.Fields);
        double[] alphas = request.Fields.Numbers("alphas")?.Values.ToArray() ?? [.. Enumerable.Range(0, 21).Select(step => step / 20.0)];
        request.RequireValues(alphas.Length, "The number of alphas");
        RequirePlottable(request, alphas.Length, "alphas");
        Array.ForEach(alphas, alpha => Require.Between(alpha, 0, 1, "alphas"));
        // The peak of a sum is searched for.
        return new Job(IsHeavy(model, alphas.Length * (model is SumModel ? 64.0 : 1)), Run);

        Answer Run(Work work)
        {
            work.Memory.Reserve(64.0 * alphas.Length, "The answer");
            double[] scales = new double[alphas.Length];
            Cores.ForRanges(
                alphas.Length,
                32,
                (start, count) =>
                {
                    for (int i = start; i < start + count; i++)
                        scales[i] = model.Scale(alphas[i]);
                },
                work.Cancellation
            );
            return new Answer
            {
                Layers = Layers.Columns(("alphas", alphas), ("scales", scales), ("ranges", scales.Select(scale => 2 * Math.PI * scale))),
                Plot = () =>
                    new Plot($"Scale spectrum of the {TypeOf(model)} model", "alpha", "scale", new Plot.Curve("scale", alphas, scales)),
            };
        }
    }

    private static string TypeOf(CovarianceModel model) => (model as RadialModel)?.FamilyName ?? ModelCatalog.Sum;

    private static void RequirePlottable(Request request, int count, string name)
    {
        if (request.Format == SvgFormat.Svg && count > SvgFormat.MostPoints)
            throw request.Fields.Invalid(name, $"can hold at most {SvgFormat.MostPoints} values for an svg, but holds {count}");
    }
}
