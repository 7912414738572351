using Spartan.Estimation;
using Spartan.Service.Configuration;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;
using Spartan.Simulation;

namespace Spartan.Service.Hosting;

/// <summary>The routes that operators use. None of them waits for the queue or needs a key.</summary>
internal static class Operations
{
    public static void MapOperations(this WebApplication app)
    {
        RouteGroupBuilder routes = app.MapGroup("").WithTags("Operations");
        routes.MapGetAndHead("/health/live", () => "Healthy").WithName("getLiveness").WithSummary("Whether the process is up.");
        routes
            .MapGetAndHead("/health/ready", Ready)
            .WithName("getReadiness")
            .WithSummary("Whether the service takes work; 503 once it is shutting down.");
        routes.MapGetAndHead("/v1/limits", Limits).WithName("getLimits").WithSummary("The limits in force.");
    }

    private static IResult Ready(IHostApplicationLifetime lifetime, WorkQueue queue) =>
        lifetime.ApplicationStopping.IsCancellationRequested || queue.IsClosed
            ? Results.Text("Stopping", statusCode: 503)
            : Results.Text("Healthy");

    private static LimitsInForce Limits(Settings settings) =>
        new(
            settings.Limits.MaxValues,
            settings.Limits.MaxCells,
            settings.Limits.MaxRealizations,
            settings.Limits.MaxRows,
            settings.Limits.MaxBodyBytes,
            KrigingOptions.MaxGlobalPoints,
            KrigingOptions.MaxNeighbors,
            FieldPlan.MaxExactPoints,
            settings.Queue.Workers,
            settings.Queue.Capacity,
            settings.Queue.MemoryBudgetMb,
            settings.Queue.TimeLimitSeconds
        );

    private sealed record LimitsInForce(
        int MaxValues,
        int MaxCells,
        int MaxRealizations,
        int MaxRows,
        int MaxBodyBytes,
        int MaxGlobalPoints,
        int MaxNeighbors,
        int MaxExactPoints,
        int Workers,
        int QueueCapacity,
        int MemoryBudgetMb,
        double TimeLimitSeconds
    );
}
