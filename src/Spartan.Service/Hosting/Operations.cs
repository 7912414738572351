using Spartan.Estimation;
using Spartan.Service.Queue;
using Spartan.Simulation;

namespace Spartan.Service.Hosting;

/// <summary>The routes that operators use. None of them waits for the queue or needs a key.</summary>
internal static class Operations
{
    public static void MapOperations(this WebApplication app)
    {
        RouteGroupBuilder routes = app.MapGroup("").WithTags("Operations");
        routes.MapGet("/health/live", () => "Healthy").WithSummary("Whether the process is up.");
        routes.MapGet("/health/ready", Ready).WithSummary("Whether the service takes work; 503 once it is shutting down.");
        routes.MapGet("/v1/limits", Limits).WithSummary("The limits in force.");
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
            ExactLayer.MaxPoints,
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
