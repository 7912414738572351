using System.Text.Json.Nodes;
using Microsoft.OpenApi;
using Spartan.Service.Formats;
using Spartan.Service.Hosting;
using Spartan.Service.Requests;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Spartan.Service.OpenApi;

/// <summary>Describes the computing routes from the same fields that the binder reads, so the two cannot drift apart.</summary>
internal sealed class ComputeRouteFilter : IDocumentFilter
{
    private static readonly Field Warnings = new("warnings", FieldKind.Texts, "What was done to the input, or is doubtful in the answer.");

    private static readonly (string Name, JsonNode Example)[] TilePath = [("z", 9), ("x", 263), ("y", 169), ("extension", "png")];

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var schemas = new FieldSchemas(swaggerDoc);
        swaggerDoc.AddComponent<IOpenApiSecurityScheme>(
            "apiKey",
            new OpenApiSecurityScheme
            {
                Type = SecuritySchemeType.ApiKey,
                In = ParameterLocation.Header,
                Name = ApiKeys.Header,
                Description = "Needed only if the service is configured with keys.",
            }
        );
        foreach (ComputeRoute route in Routes.All)
        {
            var path = new OpenApiPathItem();
            foreach (HttpMethod method in route.Methods.Select(name => HttpMethod.Parse(name)))
            {
                path.AddOperation(
                    method,
                    new OpenApiOperation
                    {
                        Summary = route.Summary,
                        Tags = new HashSet<OpenApiTagReference> { new(route.Tag, swaggerDoc) },
                        Parameters =
                            method == HttpMethod.Get
                                ? [.. PathParameters(route), .. QueryParameters(route.Fields, JsonNode.Parse(route.Example), schemas)]
                                : null,
                        RequestBody = method == HttpMethod.Post ? Body(route, schemas) : null,
                        Responses = Responses(route, schemas),
                        Security = [new(), new() { [new OpenApiSecuritySchemeReference("apiKey", swaggerDoc)] = [] }],
                    }
                );
            }

            swaggerDoc.Paths[route.Path] = path;
        }
    }

    private static OpenApiMediaType Bytes() =>
        new()
        {
            Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" },
        };

    private static IEnumerable<OpenApiParameter> PathParameters(ComputeRoute route) =>
        TilePath
            .Where(_ => route.HasExtension)
            .Select(part => new OpenApiParameter
            {
                Name = part.Name,
                In = ParameterLocation.Path,
                Required = true,
                Example = part.Example.DeepClone(),
                Schema = FieldSchemas.Of(part.Name == "extension" ? JsonSchemaType.String : JsonSchemaType.Integer),
            });

    /// <summary>The fields, flat. Those that need a table are left to POST.</summary>
    private static IEnumerable<OpenApiParameter> QueryParameters(Field[] fields, JsonNode? example, FieldSchemas schemas) =>
        fields
            .Where(field => !Tables.DataBinder.Fields.Contains(field) && !Estimation.KrigingRoutes.Options.Contains(field))
            .SelectMany(field =>
                field.Kind == FieldKind.Group
                    ? QueryParameters(field.Members, example?[field.Name], schemas)
                    : [Parameter(field, example?[field.Name], schemas)]
            );

    private static OpenApiParameter Parameter(Field field, JsonNode? example, FieldSchemas schemas)
    {
        bool asText = field.Kind is FieldKind.Numbers or FieldKind.Vectors or FieldKind.Places or FieldKind.Groups;
        return new OpenApiParameter
        {
            Name = field.Name,
            In = ParameterLocation.Query,
            Description = field.Description + (asText ? " As JSON, or numbers with commas between." : ""),
            Schema = asText ? FieldSchemas.Of(JsonSchemaType.String) : schemas.Of(field),
            Example = asText ? example?.ToJsonString() : example?.DeepClone(),
        };
    }

    private static OpenApiRequestBody Body(ComputeRoute route, FieldSchemas schemas)
    {
        string[] others =
            route.BodyField is null ? []
            : route.BodyField.Kind == FieldKind.Table ? ["text/csv", "application/geo+json"]
            : ["application/octet-stream", "application/x-npy"];
        var json = new OpenApiMediaType { Schema = schemas.ObjectOf(route.Fields, closed: true), Example = JsonNode.Parse(route.Example) };
        return new OpenApiRequestBody
        {
            Required = true,
            Description = route.BodyField is null
                ? null
                : $"A body that is not JSON carries {route.BodyField.Name}, with the other fields in the query.",
            Content = others.Select(type => (type, Bytes())).Prepend(("application/json", json)).ToDictionary(),
        };
    }

    private static OpenApiResponses Responses(ComputeRoute route, FieldSchemas schemas)
    {
        IOpenApiSchema problem = schemas.Named("Problem", () =>
            schemas.ObjectOf(
                [
                    new("title", FieldKind.Text, "The status's name."),
                    new("status", FieldKind.Integer, "The status."),
                    new(
                        "detail",
                        FieldKind.Text,
                        "What is wrong, and what is allowed. With 400, errors gives the same for each field's path."
                    ),
                    new("limit", FieldKind.Text, "With 413, the limit's name."),
                ],
                closed: false
            )
        );
        return new OpenApiResponses
        {
            ["200"] = new OpenApiResponse
            {
                Description = "The answer.",
                Content = route.Formats.ToDictionary(
                    format => format.MediaType,
                    format =>
                        format == JsonFormat.Json
                            ? new OpenApiMediaType { Schema = schemas.ObjectOf([.. route.Answers, Warnings], closed: false) }
                            : Bytes()
                ),
            },
            ["default"] = new OpenApiResponse
            {
                Description = "400 invalid input, 401 no API key, 413 past a limit, 422 not computable, 503 busy (with Retry-After).",
                Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() { Schema = problem } },
            },
        };
    }
}
