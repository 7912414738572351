using Spartan.Service.Covariance;
using Spartan.Service.Estimation;
using Spartan.Service.Fields;
using Spartan.Service.Requests;
using Spartan.Service.Tiles;

namespace Spartan.Service;

/// <summary>The computing routes. The router and the OpenAPI document both come from this list.</summary>
internal static class Routes
{
    public static ComputeRoute[] All { get; } =
    [
        CovarianceRoutes.Covariance,
        CovarianceRoutes.Matrix,
        CovarianceRoutes.SpectralDensity,
        CovarianceRoutes.IntegralRange,
        CovarianceRoutes.ScaleSpectrum,
        FieldRoute.Route,
        VariogramRoute.Route,
        FitRoute.Route,
        KrigingRoutes.Kriging,
        KrigingRoutes.CrossValidation,
        TileRoutes.Tile,
        TileRoutes.TileJson,
    ];

    public static void Map(WebApplication app)
    {
        RouteRunner runner = app.Services.GetRequiredService<RouteRunner>();
        foreach (ComputeRoute route in All)
            app.MapMethods(route.Path, route.Methods, context => runner.RunAsync(route, context));
        app.MapGet("/v1/models", ModelCatalog.Describe)
            .WithTags("Covariance")
            .WithSummary("The families, with their parameters and allowed ranges.");
    }
}
