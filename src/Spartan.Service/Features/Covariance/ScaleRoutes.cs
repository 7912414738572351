using System.Numerics.Tensors;
using System.Text.Json.Nodes;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

/// <summary>A model's lengths: its integral range, and the spectrum of scales of Hristopulos (2014).</summary>
internal static class ScaleRoutes
{
    private static readonly double[] DefaultAlphas = [.. Enumerable.Range(0, 21).Select(step => step / 20.0)];
    private static readonly Parameter<Argument?> Alphas = Parameter.Bulk("alphas", ValueKind.Numbers, "Orders from 0 to 1.") with
    {
        ShownDefault = DefaultAlphas,
    };

    public static ComputeRoute IntegralRange { get; } =
        new()
        {
            Path = "/v1/integral-range",
            Name = "IntegralRange",
            Tag = CurveRoutes.Tag,
            Summary = "The integral range and the variance.",
            Parameters = [ModelInput.Model],
            Formats = [FormatCatalog.Json, FormatCatalog.Csv],
            Answers =
            [
                new("integralRange", ValueKind.Number, "(S(0) / C(0))^(1/d)."),
                new("variance", ValueKind.Number, "The variance without the nugget."),
            ],
            AnswersWithArrays = false,
            Example = $$"""{ {{CurveRoutes.ExampleModel}} }""",
            Prepare = PrepareIntegralRange,
        };

    public static ComputeRoute ScaleSpectrum { get; } =
        new()
        {
            Path = "/v1/scale-spectrum",
            Name = "ScaleSpectrum",
            Tag = CurveRoutes.Tag,
            Summary = "The paper's spectrum of length scales.",
            Parameters = [ModelInput.Model, Alphas],
            Formats = [.. FormatCatalog.ForArrays, FormatCatalog.Svg],
            Answers =
            [
                new("alphas", ValueKind.Numbers, "The orders."),
                new("scales", ValueKind.Numbers, "λ at each."),
                new("ranges", ValueKind.Numbers, "2πλ at each."),
            ],
            Example = $$"""{ {{CurveRoutes.ExampleModel}}, "alphas": [0, 0.5, 0.9] }""",
            Prepare = PrepareScaleSpectrum,
        };

    private static Job PrepareIntegralRange(Request request, Format _)
    {
        CovarianceModel model = ModelInput.Read(request);
        return new Job(CostModel.SpectralDensities(model, 1), Values: 2, Run) { CanBeLight = true };

        Answer Run() =>
            new()
            {
                Properties = new JsonObject { ["integralRange"] = model.IntegralRange, ["variance"] = model.Variance },
            };
    }

    private static Job PrepareScaleSpectrum(Request request, Format format)
    {
        CovarianceModel model = ModelInput.Read(request);
        ReadOnlyMemory<double> alphas = request.Get(Alphas) is { } given ? NumberArray.ReadList(given, request.Work) : DefaultAlphas;
        request.Limits.RequireValues(alphas.Length, Alphas.Name);
        format.RequireHoldsCurve(alphas.Length, Alphas.Name);
        return new Job(CostModel.Scales(model, alphas.Length), 3.0 * alphas.Length, Run) { CanBeLight = CostModel.HasClosedScales(model) };

        Answer Run()
        {
            Memory<double> scales = request.Work.Rent(alphas.Length, "The answer"),
                ranges = request.Work.Rent(alphas.Length, "The answer");
            model.ScaleSpectrum(alphas.Span, scales.Span, request.Work.Cancellation);
            TensorPrimitives.Multiply(scales.Span, 2 * Math.PI, ranges.Span);
            string title = $"Scale spectrum of the {ModelInput.TypeOf(model)} model";
            return new Answer
            {
                Arrays = ArrayStack.Named([alphas.Length], ("alphas", alphas), ("scales", scales), ("ranges", ranges)),
                Plot = () => new Plot(title, "alpha", "scale", new Plot.Curve("scale", alphas.ToArray(), scales.ToArray())),
            };
        }
    }
}
