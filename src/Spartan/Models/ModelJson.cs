using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Geometry;
using Members = System.Collections.Generic.Dictionary<string, System.Text.Json.JsonElement>;

namespace Spartan.Models;

/// <summary>
/// Model JSON, version 1. Users keep these files, so whatever was once read must go on being read. Names may be in any letter case.
/// As R writes JSON, a list of one stands for its item, and null, {} and [] for an absent member.
/// </summary>
internal static class ModelJson
{
    private const string Sum = "sum";

    /// <summary>The members that are not a family's own parameters.</summary>
    public static string[] CommonNames { get; } = ["type", "dimension", "nugget", "anisotropy", "components"];

    public static bool IsSum(string? type) => Sum.Equals(type, StringComparison.OrdinalIgnoreCase);

    public static ArgumentException MissingType(string path) =>
        Require.Invalid($"{path}type", "is missing: name a family, such as spartan");

    public static string Write(CovarianceModel model)
    {
        JsonObject json =
            model is RadialModel radial ? Write(radial)
            : model.Parts.Length == 0 ? new JsonObject { ["type"] = NuggetModel.Family.Name }
            : new JsonObject { ["type"] = Sum, ["components"] = new JsonArray([.. model.Parts.Select(Write)]) };
        json["dimension"] = model.Dimension;
        json["nugget"] = model.Nugget;
        return json.ToJsonString();
    }

    public static ModelDefinition Read(string json, ModelCatalog catalog)
    {
        Members model = MembersOf(Parse(json), "");
        string? type = TypeOf(model, "");
        if (IsSum(type))
            return ReadSum(model, catalog);
        if (type is null && model.Keys.All(name => IsAnyOf(name, "dimension", "nugget")))
            return new ModelDefinition([], IsSum: false, NuggetOf(model, ""), DimensionOf(model, "", null));
        return new ModelDefinition([ReadComponent(model, "", null, catalog)], IsSum: false, null, DimensionOf(model, "", null));
    }

    private static JsonObject Write(RadialModel model)
    {
        var json = new JsonObject { ["type"] = model.FamilyName };
        foreach ((string name, double value) in model.Parameters)
            json[name] = value;
        if (model.Anisotropy is not { } axes)
            return json;
        var anisotropy = new JsonObject { ["azimuth"] = axes.Azimuth, ["ratio"] = axes.Ratio };
        if (model.Dimension == 3)
            (anisotropy["dip"], anisotropy["roll"], anisotropy["verticalRatio"]) = (axes.Dip, axes.Roll, axes.VerticalRatio);
        json["anisotropy"] = anisotropy;
        return json;
    }

    private static ModelDefinition ReadSum(Members sum, ModelCatalog catalog)
    {
        if (sum.Keys.FirstOrDefault(name => !IsAnyOf(name, CommonNames)) is { } stray)
            throw Require.Invalid(stray, "is not a field of a sum: give it in a component");
        JsonElement[] items =
            !sum.TryGetValue("components", out JsonElement list) ? []
            : list.ValueKind == JsonValueKind.Array ? [.. list.EnumerateArray()]
            : [list];
        if (items.Length < 1 || items.Length > SumModel.MaxComponents)
            throw Require.Invalid("components", Invariant($"must hold 1 to {SumModel.MaxComponents} models"));

        int? dimension = DimensionOf(sum, "", null);
        var components = new ModelDefinition.Component[items.Length];
        for (int i = 0; i < items.Length; i++)
        {
            string path = Invariant($"components[{i}].");
            Members component = MembersOf(items[i], path);
            components[i] = ReadComponent(component, path, sum.ContainsKey("anisotropy") ? sum : null, catalog);
            dimension = DimensionOf(component, path, dimension);
        }

        return new ModelDefinition(components, IsSum: true, NuggetOf(sum, ""), dimension);
    }

    private static ModelDefinition.Component ReadComponent(Members members, string path, Members? sumWithAnisotropy, ModelCatalog catalog)
    {
        string type = TypeOf(members, path) ?? throw MissingType(path);
        ModelFamily family = Require.Within(path, () => catalog[type]);
        if (members.ContainsKey("components"))
            throw Require.Invalid($"{path}components", "can be given only when type is sum");
        if (sumWithAnisotropy is not null && members.ContainsKey("anisotropy"))
            throw Require.Invalid($"{path}anisotropy", "is also given for the whole sum: give one or the other");

        // The anisotropy of a whole sum does not apply to its noise.
        if (family == NuggetModel.Family)
            sumWithAnisotropy = null;

        string anisotropyPath = sumWithAnisotropy is null ? $"{path}anisotropy." : "anisotropy.";
        Members axes = (sumWithAnisotropy ?? members).TryGetValue("anisotropy", out JsonElement given)
            ? MembersOf(given, anisotropyPath)
            : [];
        if (axes.Keys.FirstOrDefault(name => !IsAnyOf(name, Anisotropy.ParameterNames)) is { } unknown)
            throw Require.Invalid(anisotropyPath + unknown, $"is not one of {string.Join(", ", Anisotropy.ParameterNames)}");
        return new ModelDefinition.Component(
            path,
            family,
            NumbersOf(members, [.. family.Parameters.Select(parameter => parameter.Name)], path),
            NuggetOf(members, path),
            anisotropyPath,
            NumbersOf(axes, Anisotropy.ParameterNames, anisotropyPath)
        );
    }

    private static int? DimensionOf(Members members, string path, int? elsewhere)
    {
        if (NumberOf(members, "dimension", path) is not { } own)
            return elsewhere;
        if (!double.IsInteger(Require.Between(own, 1, CovarianceModel.MaxDimension, $"{path}dimension")))
            throw Require.Invalid($"{path}dimension", Invariant($"must be a whole number, but is {own}"));
        return elsewhere is null || own == elsewhere
            ? (int)own
            : throw Require.Invalid($"{path}dimension", Invariant($"is {own}, but the dimension is also given as {elsewhere}"));
    }

    private static double? NuggetOf(Members members, string path) =>
        NumberOf(members, "nugget", path) is { } nugget ? Require.NonNegative(nugget, $"{path}nugget") : null;

    private static string? TypeOf(Members members, string path) =>
        !members.TryGetValue("type", out JsonElement type) ? null
        : type.ValueKind == JsonValueKind.String ? type.GetString()!.Trim()
        : throw Require.Invalid($"{path}type", "must be text");

    /// <summary>The members that are not common to all models, under their own spelling where they are known.</summary>
    private static Dictionary<string, double> NumbersOf(Members members, string[] known, string path) =>
        members
            .Keys.Where(name => !IsAnyOf(name, CommonNames))
            .ToDictionary(
                name => known.FirstOrDefault(spelling => IsAnyOf(name, spelling)) ?? name,
                name => NumberOf(members, name, path)!.Value
            );

    private static double? NumberOf(Members members, string name, string path) =>
        !members.TryGetValue(name, out JsonElement value) ? null
        : value.ValueKind == JsonValueKind.Number ? Require.Finite(value.GetDouble(), path + name)
        : throw Require.Invalid(path + name, "must be a number");

    private static Members MembersOf(JsonElement json, string path)
    {
        if (Unboxed(json).ValueKind != JsonValueKind.Object)
            throw Require.Invalid(path.Length == 0 ? "json" : path.TrimEnd('.'), "must be a JSON object");
        var members = new Members(StringComparer.OrdinalIgnoreCase);
        foreach (JsonProperty member in Unboxed(json).EnumerateObject())
        {
            if (!IsAbsent(Unboxed(member.Value)) && !members.TryAdd(member.Name, Unboxed(member.Value)))
                throw Require.Invalid(path + member.Name, "is given twice");
        }

        return members;
    }

    private static JsonElement Parse(string json)
    {
        using var writer = new Utf8JsonWriter(Stream.Null);
        try
        {
            JsonElement parsed = JsonElement.Parse(json.TrimStart('\uFEFF'));
            // The parser lets half a surrogate pair through, and reading it later would throw. Writing it out finds one now.
            parsed.WriteTo(writer);
            return parsed;
        }
        catch (Exception malformed) when (malformed is JsonException or InvalidOperationException or ArgumentException)
        {
            throw Require.Invalid(nameof(json), $"is not valid JSON: {malformed.Message.TrimEnd('.')}");
        }
    }

    private static JsonElement Unboxed(JsonElement value) =>
        value.ValueKind == JsonValueKind.Array && value.GetArrayLength() == 1 ? value[0] : value;

    private static bool IsAbsent(JsonElement value) =>
        value.ValueKind switch
        {
            JsonValueKind.Object => value.GetPropertyCount() == 0,
            JsonValueKind.Array => value.GetArrayLength() == 0,
            _ => value.ValueKind == JsonValueKind.Null,
        };

    private static bool IsAnyOf(string name, params string[] names) => names.Contains(name, StringComparer.OrdinalIgnoreCase);
}
