using System.Text.Json;
using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Spartan.Service.Binding;
using Spartan.Service.Pipeline;

namespace Spartan.Service.OpenApi;

/// <summary>What a route takes: in its path, flat in its query, and as a body.</summary>
internal sealed class RequestDescription(ComputeRoute route, Schemas schemas)
{
    private readonly JsonNode _example = JsonNode.Parse(route.Example)!;

    /// <summary>A POST has the query too, for a body that is a file. Its example is its body, so only a GET has examples here.</summary>
    public IEnumerable<IOpenApiParameter> Parameters(HttpMethod method) =>
        route.InPath.Select(InPath).Concat(FlatQuery.Flatten(route.InQueryOrBody).Select(parameter => InQuery(parameter, method)));

    public OpenApiRequestBody Body()
    {
        var content = new Dictionary<string, OpenApiMediaType>
        {
            ["application/json"] = new() { Schema = schemas.ObjectOf(route.InQueryOrBody, isClosed: true), Example = _example },
        };
        string[] fileTypes = route.BodyParameter?.Kind switch
        {
            null => [],
            ValueKind.Table => ["text/csv", "application/geo+json"],
            _ => ["application/octet-stream", "application/x-npy"],
        };
        foreach (string type in fileTypes)
            content[type] = new OpenApiMediaType { Schema = Schemas.Bytes() };
        if (route.InQueryOrBody.Any(parameter => parameter.TakesFiles))
            content["multipart/form-data"] = new OpenApiMediaType { Schema = Form() };
        return new OpenApiRequestBody
        {
            Required = true,
            Description = route.BodyParameter is { } carried
                ? $"A body that is not JSON carries {carried.Name}, with the other fields in the query."
                : null,
            Content = content,
        };
    }

    /// <summary>The example's value for a parameter, wherever its groups put it.</summary>
    private static JsonNode? ExampleOf(Declaration wanted, Declaration[] known, JsonNode? example) =>
        known.Contains(wanted)
            ? example?[wanted.Name]
            : known
                .Where(group => group.Kind == ValueKind.Group)
                .Select(group => ExampleOf(wanted, group.Members, example?[group.Name]))
                .FirstOrDefault(found => found is not null);

    /// <summary>A form may hold any parameter of the query too. They are left out, or the Swagger page would send them twice.</summary>
    private OpenApiSchema Form() =>
        schemas.ObjectOf(
            [.. route.InQueryOrBody.Where(parameter => parameter.TakesFiles).Select(file => file with { Kind = ValueKind.File })],
            isClosed: false
        );

    private OpenApiParameter InPath(Declaration part) =>
        new()
        {
            Name = part.Name,
            In = ParameterLocation.Path,
            Required = true,
            Description = part.Description,
            Schema = schemas.TypeOf(part),
            Example = _example[part.Name]!.DeepClone(),
        };

    // The default is given in words. The Swagger page would send one from the schema, where a fit would hold it fixed, and z0 would
    // ask for a third axis.
    private OpenApiParameter InQuery(Declaration parameter, HttpMethod method)
    {
        string? notation = parameter.Kind switch
        {
            ValueKind.Numbers or ValueKind.Vectors or ValueKind.Places => " As JSON, or numbers with commas between.",
            ValueKind.Group => " As JSON, or give its members one by one.",
            ValueKind.Groups or ValueKind.Table or ValueKind.Polygons => " As JSON.",
            ValueKind.File => " A file goes only as a part of a form.",
            _ => null,
        };
        JsonNode? example =
            method == HttpMethod.Get && parameter.Kind != ValueKind.Group ? ExampleOf(parameter, route.InQueryOrBody, _example) : null;
        return new OpenApiParameter
        {
            Name = parameter.Name,
            In = ParameterLocation.Query,
            // A POST can give it in the body, and a group can be given whole or by its members.
            Required =
                method == HttpMethod.Get
                && parameter is { IsRequired: true, Kind: not ValueKind.Group }
                && route.InQueryOrBody.Contains(parameter),
            Description =
                parameter.Description
                + notation
                + (parameter.ShownDefault is { } value ? $" Default: {JsonSerializer.Serialize(value)}." : ""),
            Schema = notation is null ? schemas.TypeOf(parameter) : Schemas.Of(JsonSchemaType.String),
            Example = notation is null ? example?.DeepClone() : example?.ToJsonString(),
        };
    }
}
