using Spartan.Models;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;

namespace Spartan.Service.Features;

/// <summary>The library's catalogue of families, as the explorer builds its form from it.</summary>
internal static class ModelsRoute
{
    public static void Map(WebApplication app) =>
        app.MapGetAndHead("/v1/models", List)
            .WithName("getModels")
            .WithTags(CurveRoutes.Tag)
            .WithSummary("The families, with their parameters and allowed ranges.");

    private static Catalog List()
    {
        var components = new Parameter(
            ModelInput.Components.Name,
            "The models to add.",
            $"1 to {SumModel.MaxComponents} models of the other types",
            Required: true
        );
        var sum = new Family(ModelInput.Sum, "The sum of independent fields", "the components'", [components]);
        return new Catalog([.. ModelCatalog.Standard.Families.Select(Describe), sum]);
    }

    private static Family Describe(ModelFamily family) =>
        new(
            family.Name,
            family.Description,
            family.DimensionsInWords,
            [.. family.Parameters.Select(p => new Parameter(p.Name, p.Description, p.Allowed.ToString(), p.IsRequired))]
        );

    private sealed record Catalog(Family[] Models);

    private sealed record Family(string Type, string Description, string Dimensions, Parameter[] Parameters);

    private sealed record Parameter(string Name, string Description, string Allowed, bool Required);
}
