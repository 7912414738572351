using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

/// <summary>A model's covariance at lags, and its spectral density at wavenumbers.</summary>
internal static class CurveRoutes
{
    public const string Tag = "Covariance",
        ExampleModel = """ "model": {"type": "spartan", "eta0": 10, "eta1": -1.5, "xi": 10} """;

    private static readonly Parameter<Argument> Lags = Parameter.Bulk("lags", ValueKind.Vectors, "Distances, or lag vectors.").Required();
    private static readonly Parameter<Quantity> Quantity = Parameter
        .Choice<Quantity>("quantity", "What to evaluate.")
        .WithDefault(Models.Quantity.Covariance);

    private static readonly Parameter<Argument> Wavenumbers = Parameter
        .Bulk("wavenumbers", ValueKind.Numbers, "Wavenumbers, in radians per unit length.")
        .Required();

    private static readonly Declaration[] Values = [new("values", ValueKind.Numbers, "A value for each one asked.")];

    private delegate void Evaluation(ReadOnlySpan<double> input, Span<double> values, CancellationToken cancellation);

    public static ComputeRoute Covariance { get; } =
        new()
        {
            Path = "/v1/covariance",
            Name = "Covariance",
            Tag = Tag,
            Summary = "The covariance, correlation or semivariogram at lags.",
            Parameters = [ModelInput.Model, Lags, Quantity],
            BodyParameter = Lags,
            Formats = [.. FormatCatalog.ForArrays, FormatCatalog.Svg],
            Answers = Values,
            Example = $$"""{ {{ExampleModel}}, "lags": [0, 10, 20, 40] }""",
            Prepare = PrepareCovariance,
        };

    public static ComputeRoute SpectralDensity { get; } =
        new()
        {
            Path = "/v1/spectral-density",
            Name = "SpectralDensity",
            Tag = Tag,
            Summary = "The spectral density at wavenumbers.",
            Parameters = [ModelInput.Model, Wavenumbers],
            BodyParameter = Wavenumbers,
            Formats = Covariance.Formats,
            Answers = Values,
            Example = $$"""{ {{ExampleModel}}, "wavenumbers": [0, 0.05, 0.1, 0.2] }""",
            Prepare = PrepareSpectralDensity,
        };

    private static Job PrepareCovariance(Request request, Format format)
    {
        CovarianceModel model = ModelInput.Read(request);
        Quantity quantity = request.Get(Quantity);
        var lags = NumberArray.ReadVectors(request.Get(Lags), request.Work);
        // Rows of one number are R's boxed distances, unless space itself has one dimension.
        if (lags.Width is null || (lags.Width == 1 && model.Dimension > 1))
        {
            var plot = new Plot($"{quantity} of the {ModelInput.TypeOf(model)} model", "lag", Parameter.KeywordOf(quantity));
            Evaluation evaluate = (input, values, cancellation) => model.Evaluate(quantity, input, values, cancellation);
            return Curve(request, format, (Lags.Name, lags.Values), plot, evaluate, CostModel.Covariances(model, lags.Length));
        }

        if (format.IsPlot)
            throw request.Invalid(Lags, $"must be distances, not vectors, for an {format.Name}");
        PointSet vectors = PointSets.Of(lags, Lags.Name, model.Dimension, request);
        return new Job(CostModel.Covariances(model, vectors.Count), vectors.Count, Run) { CanBeLight = true };

        Answer Run()
        {
            Memory<double> values = request.Work.Rent(vectors.Count, "The answer");
            model.EvaluateVectors(quantity, vectors, values.Span, request.Work.Cancellation);
            return new Answer { Arrays = ArrayStack.Of([vectors.Count], values).At(new Places(vectors, Crs: null, [])) };
        }
    }

    private static Job PrepareSpectralDensity(Request request, Format format)
    {
        CovarianceModel model = ModelInput.Read(request);
        Memory<double> wavenumbers = NumberArray.ReadList(request.Get(Wavenumbers), request.Work);
        var plot = new Plot($"Spectral density of the {ModelInput.TypeOf(model)} model", "wavenumber", "spectral density")
        {
            AllowsLogarithms = true,
        };
        return Curve(
            request,
            format,
            (Wavenumbers.Name, wavenumbers),
            plot,
            model.SpectralDensity,
            CostModel.SpectralDensities(model, wavenumbers.Length)
        );
    }

    private static Job Curve(
        Request request,
        Format format,
        (string Name, Memory<double> Values) input,
        Plot plot,
        Evaluation evaluate,
        Cost cost
    )
    {
        int count = input.Values.Length;
        request.Limits.RequireValues(count, input.Name);
        format.RequireHoldsCurve(count, input.Name);
        return new Job(cost, count, Run) { CanBeLight = true };

        Answer Run()
        {
            // Unless the input is shown again, the values take its place.
            Memory<double> values = format.ShowsCoordinates ? request.Work.Rent(count, "The answer") : input.Values;
            evaluate(input.Values.Span, values.Span, request.Work.Cancellation);
            return new Answer
            {
                Arrays = ArrayStack.Of([count], values) with
                {
                    Coordinates = new([plot.XLabel], (i, point) => point[0] = input.Values.Span[i]),
                },
                Plot = () => plot with { Curves = [new(plot.YLabel, input.Values.ToArray(), values.ToArray())] },
            };
        }
    }
}
