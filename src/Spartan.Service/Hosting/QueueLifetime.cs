using System.Runtime.CompilerServices;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;

namespace Spartan.Service.Hosting;

/// <summary>Holds the server open after a stop signal, with readiness failing, until the admitted work has finished.</summary>
internal sealed class QueueLifetime(WorkQueue queue, Settings settings) : IHostedLifecycleService
{
    public async Task StoppingAsync(CancellationToken cancellationToken)
    {
        await Pause(TimeSpan.FromSeconds(settings.Queue.DrainSeconds));
        queue.Close();
        while (queue.HasAdmittedWork && !cancellationToken.IsCancellationRequested)
            await Pause(TimeSpan.FromMilliseconds(20));

        ConfiguredTaskAwaitable Pause(TimeSpan time) =>
            Task.Delay(time, cancellationToken).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
    }

    public Task StartingAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StoppedAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

    public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
}

internal static class QueueSetup
{
    // The host outwaits the time limit by this much, so that work which is stopped there can still send its error.
    private const double SpareSeconds = 5;

    public static IServiceCollection AddWorkQueue(this IServiceCollection services)
    {
        services
            .AddOptions<HostOptions>()
            .Configure<Settings>(
                (host, settings) =>
                    host.ShutdownTimeout = TimeSpan.FromSeconds(
                        settings.Queue.DrainSeconds + settings.Queue.TimeLimitSeconds + SpareSeconds
                    )
            );
        return services.AddSingleton<QueueMetrics>().AddSingleton<WorkQueue>().AddHostedService<QueueLifetime>();
    }
}
