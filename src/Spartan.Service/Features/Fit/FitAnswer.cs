using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Features;

/// <summary>The JSON of a fit: the best result, and every candidate.</summary>
internal static class FitAnswer
{
    private static readonly Declaration[] OfEachFit =
    [
        ModelInput.Optional with
        {
            Description = "The fitted model, ready for any other route.",
        },
        new("converged", ValueKind.Boolean, "Whether the optimiser converged."),
        new("logLikelihood", ValueKind.Number, "The restricted log-likelihood."),
        new("aic", ValueKind.Number, "Akaike's criterion; lower is better."),
        new("weightedSquares", ValueKind.Number, "For least squares, the sum of pairs/lag² times the squared misfit."),
        new(
            "logEvidence",
            ValueKind.Number,
            "In a ranking, the logarithm of the likelihood averaged over the prior; compare only differences."
        ),
        new("probability", ValueKind.Number, "In a ranking, this candidate's probability given the data, by which it is ranked."),
        new("standardErrors", ValueKind.NamedNumbers, "By name, for each parameter that is neither held nor on a bound."),
    ];

    public static Declaration[] Members { get; } =
    [
        .. OfEachFit,
        new("likelihood", ValueKind.Text, "Whether the likelihood is exact, or Vecchia's approximation.")
        {
            Choices = [.. Enum.GetValues<LikelihoodKind>().Select(kind => Parameter.KeywordOf(kind))],
        },
        new("coefficients", ValueKind.Groups, "The trend and the drift, in the data's own units.")
        {
            Members =
            [
                new("name", ValueKind.Text, "intercept, a term such as x or x*y, a drift column, or column=level for a category."),
                new("estimate", ValueKind.Number, "The coefficient; for a category, its difference from the first level."),
                new("standardError", ValueKind.Number, "Its standard error."),
            ],
        },
        TransformInput.Answer,
        new("reason", ValueKind.Text, "In a ranking, why the model won, and which others the data cannot separate it from."),
        new("decisive", ValueKind.Boolean, "In a ranking, whether the data favour the model by at least 3 to 1 over every other."),
        new("candidates", ValueKind.Groups, "Every fit, best first.")
        {
            Members = [.. OfEachFit, new("warnings", ValueKind.Texts, "This fit's own warnings.")],
        },
    ];

    public static JsonObject Of(IReadOnlyList<FitResult> ranking, string[] driftNames, double? lambda)
    {
        FitResult best = ranking[0];
        JsonObject json = ToJson(best);
        if (best.Likelihood is { } kind)
        {
            // The drift's coefficients come last.
            string[] names = [.. best.Coefficients.SkipLast(driftNames.Length).Select(term => term.Name), .. driftNames];
            json["likelihood"] = Parameter.KeywordOf(kind);
            json["coefficients"] = new JsonArray([.. best.Coefficients.Zip(names, ToJson)]);
        }

        json[TransformInput.Answer.Name] = lambda;
        (json["reason"], json["decisive"]) = (best.Reason, best.IsDecisive);
        json["candidates"] = new JsonArray([.. ranking.Select(Candidate)]);
        return json;
    }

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
            ("logEvidence", fit.LogEvidence),
            ("probability", fit.Probability),
        ];
        foreach ((string name, double? value) in scores.Where(score => score.Value is not null))
            json[name] = Finite(value!.Value, name);
        if (fit.Likelihood is not null)
        {
            json["standardErrors"] = new JsonObject(
                fit.StandardErrors.Select(error => KeyValuePair.Create<string, JsonNode?>(error.Key, error.Value))
            );
        }

        return json;
    }

    private static JsonObject ToJson(TrendCoefficient term, string name) =>
        new()
        {
            ["name"] = name,
            ["estimate"] = Finite(term.Estimate, "A coefficient"),
            ["standardError"] = Finite(term.StandardError, "A coefficient"),
        };

    private static double Finite(double value, string name) =>
        double.IsFinite(value)
            ? value
            : throw new NotComputableException(
                $"{name} is beyond the range of float64. Use units that bring the lengths and the variance nearer to 1."
            );
}
