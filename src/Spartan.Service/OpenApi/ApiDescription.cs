using Microsoft.OpenApi;

namespace Spartan.Service.OpenApi;

/// <summary>The OpenAPI document and the Swagger page, in every environment.</summary>
internal static class ApiDescription
{
    public static IServiceCollection AddApiDescription(this IServiceCollection services) =>
        services
            .AddEndpointsApiExplorer()
            .AddSwaggerGen(swagger =>
            {
                swagger.SwaggerDoc(
                    "v1",
                    new OpenApiInfo
                    {
                        Title = "Spartan Service",
                        Version = "1",
                        Description =
                            "Spatial random fields: covariances, simulation, fitting, kriging and map tiles. "
                            + "A query string holds the same fields as a JSON body, flat.",
                        License = new OpenApiLicense { Name = "MIT" },
                    }
                );
                swagger.DocumentFilter<ComputeRouteFilter>();
            });

    public static void UseApiDescription(this WebApplication app)
    {
        app.UseSwagger();
        // A relative address works under any proxy's prefix.
        app.UseSwaggerUI(page => page.SwaggerEndpoint("v1/swagger.json", "Spartan Service"));
    }
}
