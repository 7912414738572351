using System.Reflection;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>Holds the tests of this folder to the served OpenAPI document, so that a new parameter fails until it has a test.</summary>
public class CompletenessTests
{
    private static readonly string[] NotComputing = ["/v1/models", "/v1/limits", "/health/live", "/health/ready", "/metrics"];

    // Each of these goes through one reader, so its members need a test on one route only.
    private static readonly string[] SharedObjects = ["model", "grid"];

    [Fact]
    public async Task Every_parameter_of_every_computing_route_has_a_test_of_its_effect() =>
        AssertNone((await Documented()).Except(Covered()), "No test covers");

    // This also fails if the document changes its shape so that the test above finds too little in it.
    [Fact]
    public async Task Every_covered_parameter_is_in_the_document() =>
        AssertNone(Covered().Except(await Documented()), "The document does not have");

    private static void AssertNone(IEnumerable<(string Owner, string Parameter)> pairs, string complaint)
    {
        string names = string.Join(", ", pairs.Order());
        Assert.True(names.Length == 0, $"{complaint} {names}.");
    }

    private static IEnumerable<(string, string)> Covered() =>
        from type in typeof(CompletenessTests).Assembly.GetExportedTypes()
        from method in type.GetMethods()
        where method.GetCustomAttribute<FactAttribute>() is { Skip: null }
        from covers in method.GetCustomAttributes<CoversAttribute>()
        from owner in covers.Owners.Split(' ')
        from parameter in covers.Parameters
        select (owner, parameter);

    private static async Task<HashSet<(string, string)>> Documented()
    {
        JsonNode document = (await Shared.Get("/swagger/v1/swagger.json")).Json;
        (string Route, JsonNode Operation)[] operations =
        [
            .. from path in document["paths"]!.AsObject()
            where !NotComputing.Contains(path.Key)
            from operation in path.Value!.AsObject()
            select (RouteName(path.Key), operation.Value!),
        ];
        HashSet<(string, string)> documented = [];
        foreach ((string route, JsonNode operation) in operations)
        {
            foreach ((string name, JsonNode? schema) in Properties(operation["requestBody"]?["content"]?["application/json"]?["schema"]))
            {
                documented.Add((route, name));
                documented.UnionWith(
                    Members(schema).Select(member => SharedObjects.Contains(name) ? (name, member) : (route, $"{name}.{member}"))
                );
            }
        }

        // A flat member stands for its object. A route's own field of the same name, such as azimuth, was found in its body.
        foreach ((string route, JsonNode operation) in operations)
        {
            foreach (string name in (operation["parameters"]?.AsArray() ?? []).Select(parameter => (string)Resolve(parameter!)["name"]!))
                documented.Add((route, SharedObjects.FirstOrDefault(owner => documented.Contains((owner, name))) ?? name));
        }

        return documented;
    }

    private static string RouteName(string path) =>
        path switch
        {
            "/v1/tiles/{z}/{x}/{y}.{extension}" => "tiles",
            "/v1/tiles/tilejson.json" => "tilejson",
            _ => path.Replace("/v1/", ""),
        };

    private static IEnumerable<string> Members(JsonNode? schema) =>
        Properties(schema).SelectMany(property => Members(property.Value).Prepend(property.Key));

    private static IEnumerable<KeyValuePair<string, JsonNode?>> Properties(JsonNode? schema)
    {
        if (schema is null)
            return [];
        JsonNode resolved = Resolve(schema);
        IEnumerable<JsonNode?> parts = new[] { "allOf", "oneOf", "anyOf" }.SelectMany(keyword => resolved[keyword]?.AsArray() ?? []);
        return (resolved["properties"]?.AsObject() ?? []).Concat(parts.Append(resolved["items"]).SelectMany(Properties));
    }

    private static JsonNode Resolve(JsonNode node) =>
        (string?)node["$ref"] is { } pointer ? pointer.Split('/').Skip(1).Aggregate(node.Root, (parent, key) => parent[key]!) : node;
}
