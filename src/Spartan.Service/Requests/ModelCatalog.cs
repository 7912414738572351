using System.Text.Json.Nodes;
using Spartan.Models;

namespace Spartan.Service.Requests;

/// <summary>The families that the service offers, and models as JSON. A new family takes one entry here.</summary>
internal static class ModelCatalog
{
    public const string Sum = "sum";

    public static ModelFamily[] Families { get; } =
    [
        SpartanModel.Family,
        BesselLommelModel.Family,
        ExponentialModel.Family,
        GaussianModel.Family,
        MaternModel.Family,
        SphericalModel.Family,
    ];

    public static Catalog Describe() =>
        new([
            .. Families.Select(family => new Family(
                family.Name,
                family.Description,
                family.Dimensions,
                [.. family.Parameters.Select(p => new Parameter(p.Name, p.Description, p.Allowed, Required: p.Search is not null))]
            )),
            new Family(
                Sum,
                "The sum of independent fields",
                "the components'",
                [
                    new Parameter(
                        "components",
                        "The models to add.",
                        $"1 to {SumModel.MaxComponents} models of the other types",
                        Required: true
                    ),
                ]
            ),
        ]);

    /// <summary>A model as any route takes it.</summary>
    public static JsonObject ToJson(CovarianceModel model)
    {
        JsonObject json = model is RadialModel radial
            ? ToJson(radial)
            : new JsonObject { ["type"] = Sum, ["components"] = new JsonArray([.. model.Parts.Select(ToJson)]) };
        json["dimension"] = model.Dimension;
        json["nugget"] = model.Nugget;
        return json;
    }

    private static JsonObject ToJson(RadialModel model)
    {
        var json = new JsonObject { ["type"] = model.FamilyName };
        foreach ((string name, double value) in model.Parameters)
            json[name] = value;
        if (model.Anisotropy is not { } axes)
            return json;
        json["anisotropy"] =
            model.Dimension == 2
                ? new JsonObject { ["azimuth"] = axes.Azimuth, ["ratio"] = axes.Ratio }
                : new JsonObject
                {
                    ["azimuth"] = axes.Azimuth,
                    ["ratio"] = axes.Ratio,
                    ["dip"] = axes.Dip,
                    ["roll"] = axes.Roll,
                    ["verticalRatio"] = axes.VerticalRatio,
                };
        return json;
    }

    public sealed record Catalog(Family[] Models);

    public sealed record Family(string Type, string Description, string Dimensions, Parameter[] Parameters);

    public sealed record Parameter(string Name, string Description, string Allowed, bool Required);
}
