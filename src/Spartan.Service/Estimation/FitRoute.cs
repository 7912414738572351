using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Service.Formats;
using Spartan.Service.Requests;
using Spartan.Service.Tables;

namespace Spartan.Service.Estimation;

/// <summary>Fits one model, or ranks every family.</summary>
internal static class FitRoute
{
    private static readonly Field[] ResultFields =
    [
        ModelBinder.Field with
        {
            Description = "The fitted model, ready for any other route.",
        },
        new("logLikelihood", FieldKind.Number, "The restricted log-likelihood."),
        new("aic", FieldKind.Number, "Akaike's criterion; lower is better."),
        new("weightedSquares", FieldKind.Number, "For least squares, the sum of pairs/lag² times the squared misfit."),
        new("converged", FieldKind.Boolean, "Whether the optimiser converged."),
    ];

    public static ComputeRoute Route { get; } =
        new(
            "/v1/fit",
            "From data",
            "Fits a model to data, or ranks every family.",
            [
                .. DataBinder.Fields,
                DataBinder.Dimension,
                ModelBinder.Field with
                {
                    Description = "A type and whichever parameters to hold fixed; without one, every family is tried.",
                },
                Field.Choice<FitMethod>("method", "likelihood (the default), or gstat's least-squares on the variogram."),
                KrigingRoutes.Trend,
                DataBinder.Drift,
                new(
                    "fitAnisotropy",
                    FieldKind.Boolean,
                    "Whether to fit anisotropy; by default not for one family, and both ways in a ranking."
                ),
                .. VariogramRoute.Options,
            ],
            [JsonFormat.Json, SvgFormat.Svg],
            Bind
        )
        {
            Example = $$"""{ {{VariogramRoute.ExampleData}}, "model": {"type": "spartan", "eta1": 2} }""",
            Methods = ["POST"],
            BodyField = DataBinder.Table,
            Answers =
            [
                .. ResultFields,
                new("candidates", FieldKind.Groups, "Every fit, best first.")
                {
                    Members = [.. ResultFields, new("warnings", FieldKind.Texts, "This fit's own warnings.")],
                },
            ],
        };

    private static Job Bind(Request request)
    {
        FieldSet fields = request.Fields;
        int? dimension = (int?)fields.Whole("dimension", 1, 3);
        (ModelTemplate[] templates, double? nugget, dimension) = fields.Group("model") is { } model
            ? ModelBinder.Templates(model, dimension)
            : ([], null, dimension);
        FitMethod method = fields.Choice<FitMethod>("method") ?? FitMethod.Likelihood;
        var options = new FitOptions
        {
            Method = method,
            Trend = fields.Choice<Trend>("trend") ?? Trend.Constant,
            FitAnisotropy = fields.Flag("fitAnisotropy"),
            Nugget = nugget,
            Variogram = method == FitMethod.LeastSquares || request.Format == SvgFormat.Svg ? VariogramRoute.ReadOptions(fields) : new(),
        };
        Data data = DataBinder.Read(request, dimension ?? 2);
        return new Job(IsHeavy: true, work =>
        {
            var fitter = new ModelFitter(data.Samples, options, work.Memory, work.Cancellation);
            IReadOnlyList<FitResult> ranking =
                templates.Length == 0 ? fitter.Rank(ModelCatalog.Families) : [FitHolding(fitter, templates, fields)];
            JsonObject best = ToJson(ranking[0]);
            best["candidates"] = new JsonArray([.. ranking.Select(Candidate)]);
            return new Answer
            {
                Properties = best,
                Plot = () =>
                    VariogramRoute.PlotOf(
                        EmpiricalVariogram.Estimate(fitter.Residuals, options.Variogram, work.Cancellation),
                        ranking[0].Model,
                        options.Variogram.Azimuth
                    ),
                Warnings = [.. fitter.Warnings, .. ranking[0].Warnings],
            };
        });
    }

    /// <summary>A held value is checked only when a whole model is made from it, so its error is given the model's path here.</summary>
    private static FitResult FitHolding(ModelFitter fitter, ModelTemplate[] templates, FieldSet fields)
    {
        try
        {
            return fitter.Fit(templates);
        }
        catch (InvalidArgumentException invalid) when (!fields.Has(invalid.ParamName!))
        {
            string group = ModelTemplate.AnisotropyNames.Contains(invalid.ParamName) ? "model.anisotropy" : "model";
            throw new InvalidInputException($"{group}.{invalid.ParamName}", invalid.Problem);
        }
    }

    private static JsonObject Candidate(FitResult fit)
    {
        JsonObject json = ToJson(fit);
        json["warnings"] = new JsonArray([.. fit.Warnings.Select(warning => JsonValue.Create(warning))]);
        return json;
    }

    private static JsonObject ToJson(FitResult fit)
    {
        var json = new JsonObject { ["model"] = ModelCatalog.ToJson(fit.Model), ["converged"] = fit.Converged };
        foreach (
            (string name, double? value) in new[]
            {
                ("logLikelihood", fit.LogLikelihood),
                ("aic", fit.Aic),
                ("weightedSquares", fit.WeightedSquares),
            }
        )
        {
            if (value is not null)
                json[name] = Require.Representable(value.Value, name);
        }

        return json;
    }
}
