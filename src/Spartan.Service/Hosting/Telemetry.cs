using System.Globalization;
using OpenTelemetry.Metrics;
using Serilog;
using Serilog.Events;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;

namespace Spartan.Service.Hosting;

/// <summary>A log line for each request, with no query or body, and Prometheus metrics.</summary>
internal static class Telemetry
{
    public static void AddTelemetry(this WebApplicationBuilder builder)
    {
        // Values are written as JSON, so that a path cannot forge a line.
        const string Template = "{Timestamp:yyyy-MM-ddTHH:mm:ss.fffK} {Level:u3} {Message:j}{NewLine}{Exception}";
        builder.Services.AddSerilog(
            (services, log) =>
                log
                    .ReadFrom.Configuration(services.GetRequiredService<IConfiguration>())
                    .ReadFrom.Services(services)
                    // The framework's own request lines hold the query, where a key may be.
                    .MinimumLevel.Override("Microsoft.AspNetCore.Hosting.Diagnostics", LogEventLevel.Warning)
                    .WriteTo.Console(outputTemplate: Template, formatProvider: CultureInfo.InvariantCulture),
            preserveStaticLogger: true
        );
        builder
            .Services.AddOpenTelemetry()
            .WithMetrics(metrics =>
                metrics
                    .AddMeter(QueueMetrics.MeterName, "Microsoft.AspNetCore.Hosting")
                    .AddPrometheusExporter(prometheus => prometheus.ScrapeResponseCacheDurationMilliseconds = 0)
            );
    }

    public static void UseTelemetry(this WebApplication app)
    {
        app.UseSerilogRequestLogging(logging =>
        {
            logging.Logger = app.Services.GetRequiredService<Serilog.ILogger>();
            logging.MessageTemplate += " {Outcome}";
            logging.EnrichDiagnosticContext = (line, context) => line.Set("Outcome", context.WasCut() ? "cut" : "whole");
            logging.GetLevel = (context, _, error) =>
                error is not null || context.Response.StatusCode == 500 ? LogEventLevel.Error
                : context.Request.Path.StartsWithSegments("/health") || context.Request.Path == "/metrics" ? LogEventLevel.Debug
                : LogEventLevel.Information;
        });
        app.MapPrometheusScrapingEndpoint();
    }
}
