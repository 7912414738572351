using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;

namespace Spartan.Service.Features;

/// <summary>Fits one model, or ranks every family.</summary>
internal static class FitRoute
{
    private static readonly Parameter<Arguments?> Model = ModelInput.Optional with
    {
        Description = "A type and whichever parameters to hold fixed; without one, every family is tried.",
    };

    private static readonly Parameter<FitMethod> Method = Parameter
        .Choice<FitMethod>("method", "The restricted likelihood, or gstat's least squares on the variogram.")
        .WithDefault(FitMethod.Likelihood);

    private static readonly Parameter<bool?> FitAnisotropy = Parameter.Flag(
        "fitAnisotropy",
        "Whether to fit anisotropy; by default not for one family, and both ways in a ranking."
    );

    private static readonly Declaration[] Result =
    [
        ModelInput.Optional with
        {
            Description = "The fitted model, ready for any other route.",
        },
        new("logLikelihood", ValueKind.Number, "The restricted log-likelihood."),
        new("aic", ValueKind.Number, "Akaike's criterion; lower is better."),
        new("weightedSquares", ValueKind.Number, "For least squares, the sum of pairs/lag² times the squared misfit."),
        new("converged", ValueKind.Boolean, "Whether the optimiser converged."),
    ];

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/fit",
            Name = "Fit",
            Tag = DataInput.Tag,
            Summary = "Fits a model to data, or ranks every family.",
            Methods = [HttpMethods.Post],
            Parameters =
            [
                DataInput.Table,
                .. DataInput.Options,
                DataInput.Dimension,
                Model,
                Method,
                KrigingInput.Trend,
                DataInput.Drift,
                FitAnisotropy,
                .. VariogramInput.Options,
            ],
            BodyParameter = DataInput.Table,
            Formats = [FormatCatalog.Json, FormatCatalog.Svg],
            Answers =
            [
                .. Result,
                new("candidates", ValueKind.Groups, "Every fit, best first.")
                {
                    Members = [.. Result, new("warnings", ValueKind.Texts, "This fit's own warnings.")],
                },
            ],
            AnswersWithArrays = false,
            Example = $$"""{ {{DataInput.Example}}, "model": {"type": "spartan", "eta1": 2} }""",
            Prepare = Prepare,
        };

    private static Job Prepare(Request request, Format format)
    {
        int? dimension = request.Get(DataInput.Dimension);
        PartialModel? model = request.Get(Model) is { } given ? ModelInput.ReadPartial(given, dimension) : null;
        IReadOnlyList<ModelTemplate> templates = model?.Templates ?? [];
        FitMethod method = request.Get(Method);
        var options = new FitOptions
        {
            Method = method,
            Trend = request.Get(KrigingInput.Trend),
            FitAnisotropy = request.Get(FitAnisotropy),
            Nugget = model?.Nugget,
            Variogram = method == FitMethod.LeastSquares || format.IsPlot ? VariogramInput.Read(request) : new(),
        };
        Samples samples = DataInput.Read(request, model?.Dimension ?? dimension).Samples;
        return new Job(CostModel.Fit(samples, options, templates.Count), Values: 0, () => Run(samples, templates, options, request.Work));
    }

    private static Answer Run(Samples samples, IReadOnlyList<ModelTemplate> templates, FitOptions options, Work work)
    {
        var fitter = new ModelFitter(samples, options, work.Memory, work.Cancellation);
        IReadOnlyList<FitResult> ranking =
            templates.Count == 0
                ? fitter.Rank(ModelCatalog.Standard.Families)
                : [InvalidInputException.Translate(PathOf, () => fitter.Fit(templates))];
        JsonObject best = ToJson(ranking[0]);
        best["candidates"] = new JsonArray([.. ranking.Select(Candidate)]);
        return new Answer
        {
            Properties = best,
            Plot = () =>
                VariogramPlot.Of(
                    EmpiricalVariogram.Estimate(fitter.Residuals, options.Variogram, work.Memory, work.Cancellation),
                    ranking[0].Model,
                    options.Variogram.Azimuth
                ),
            Warnings = [.. fitter.Warnings, .. ranking[0].Warnings],
        };
    }

    /// <summary>Held values that do not go together are found only when a whole model is made from them.</summary>
    private static string PathOf(string name) => Route.Parameters.Any(parameter => parameter.Is(name)) ? name : $"{Model.Name}.{name}";

    private static JsonObject Candidate(FitResult fit)
    {
        JsonObject json = ToJson(fit);
        json["warnings"] = new JsonArray([.. fit.Warnings.Select(warning => JsonValue.Create(warning))]);
        return json;
    }

    private static JsonObject ToJson(FitResult fit)
    {
        var json = new JsonObject { ["model"] = JsonNode.Parse(fit.Model.ToJson()), ["converged"] = fit.Converged };
        (string Name, double? Value)[] scores =
        [
            ("logLikelihood", fit.LogLikelihood),
            ("aic", fit.Aic),
            ("weightedSquares", fit.WeightedSquares),
        ];
        foreach ((string name, double? value) in scores.Where(score => score.Value is not null))
        {
            json[name] = double.IsFinite(value!.Value)
                ? value
                : throw new NotComputableException(
                    $"{name} is beyond the range of float64. Use units that bring the lengths and the variance nearer to 1."
                );
        }

        return json;
    }
}
