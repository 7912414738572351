using Microsoft.OpenApi;
using Spartan.Service.Configuration;
using Spartan.Service.Features;
using Spartan.Service.Pipeline;
using Swashbuckle.AspNetCore.SwaggerGen;

namespace Spartan.Service.OpenApi;

/// <summary>Describes the computing routes from the same declarations that read their requests, so the two cannot drift apart.</summary>
internal sealed class ComputeRouteFilter : IDocumentFilter
{
    private const string KeyScheme = "apiKey";

    public void Apply(OpenApiDocument swaggerDoc, DocumentFilterContext context)
    {
        var schemas = new Schemas(swaggerDoc);
        swaggerDoc.AddComponent<IOpenApiSecurityScheme>(
            KeyScheme,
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
                path.AddOperation(method, Describe(route, method, schemas, swaggerDoc));
            swaggerDoc.Paths[route.Path] = path;
        }
    }

    private static OpenApiOperation Describe(ComputeRoute route, HttpMethod method, Schemas schemas, OpenApiDocument document)
    {
        var request = new RequestDescription(route, schemas);
        return new OpenApiOperation
        {
            OperationId = method.Method.ToLowerInvariant() + route.Name,
            Summary = route.Summary,
            Tags = new HashSet<OpenApiTagReference> { new(route.Tag, document) },
            Parameters = [.. request.Parameters(method)],
            RequestBody = method == HttpMethod.Post ? request.Body() : null,
            Responses = new ResponseDescription(route, schemas).Responses(),
            Security = [new(), new() { [new OpenApiSecuritySchemeReference(KeyScheme, document)] = [] }],
        };
    }
}
