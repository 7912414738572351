using Microsoft.AspNetCore.Cors.Infrastructure;
using Microsoft.AspNetCore.HttpOverrides;
using Spartan.Service.Formats;
using Spartan.Service.Requests;

namespace Spartan.Service.Hosting;

/// <summary>What stands between the network and the routes: proxies' headers, CORS, the page, and errors that no route made.</summary>
internal static class Edge
{
    public static IServiceCollection AddEdge(this IServiceCollection services)
    {
        services
            .AddCors()
            .AddOptions<CorsOptions>()
            .Configure<Settings>(
                (cors, settings) =>
                    cors.AddDefaultPolicy(policy =>
                        policy
                            .WithOrigins(Settings.Items(settings.CorsOrigins))
                            .WithMethods("GET", "POST")
                            .AllowAnyHeader()
                            .WithExposedHeaders([.. SpartanHeaders.All, "Retry-After", "ETag"])
                            .SetPreflightMaxAge(TimeSpan.FromHours(1))
                    )
            );
        services
            .AddOptions<ForwardedHeadersOptions>()
            .Configure<Settings>(
                (forwarded, settings) =>
                {
                    forwarded.ForwardedHeaders =
                        ForwardedHeaders.XForwardedProto | ForwardedHeaders.XForwardedHost | ForwardedHeaders.XForwardedPrefix;
                    foreach (string network in Settings.Items(settings.TrustedProxies))
                        forwarded.KnownIPNetworks.Add(System.Net.IPNetwork.Parse(network));
                }
            );
        return services;
    }

    public static void UseEdge(this WebApplication app)
    {
        app.UseForwardedHeaders();
        app.UseCors();
        app.Use(
            (context, next) =>
            {
                context.Response.Headers.XContentTypeOptions = "nosniff";
                return next(context);
            }
        );
        app.UseStatusCodePages(page => Problem.ForStatus(page.HttpContext).WriteAsync(page.HttpContext));
        app.UseDefaultFiles();
        app.UseStaticFiles(new StaticFileOptions { OnPrepareResponse = file => file.Context.Response.Headers.CacheControl = "no-cache" });
    }
}
