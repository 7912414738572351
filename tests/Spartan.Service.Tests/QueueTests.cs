using Microsoft.Extensions.DependencyInjection;
using Spartan.Service.Queue;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>On real sockets. Waits are for conditions, and their deadlines only turn a hang into a failure.</summary>
public class QueueTests
{
    private const string Small = $"/v1/fields?{Query}&nx=8&ny=8&seed=1",
        Endless = $"/v1/fields?{Query}&nx=32&ny=32&method=periodic&realizations=1000000";

    [Fact]
    public async Task A_full_queue_refuses_heavy_work_only_and_clients_that_leave_free_it()
    {
        using var service = new Service(onSocket: true, "Queue:Workers=1", "Queue:Capacity=1");
        using var leave = new CancellationTokenSource();
        using HttpResponseMessage streaming = await Open(service, Endless);
        Task waiting = service.Client.GetAsync(Small, leave.Token);
        await UntilAdmitted(service, 2);

        Reply refusal = await service.Get(Small);
        refusal.Refused(503, "full");
        Assert.Equal("1", refusal.Headers["Retry-After"]);
        (await service.Get($"/v1/covariance?{Query}&lags=1")).Ok();
        (await service.Get("/health/ready")).Ok();
        string metrics = (await service.Get("/metrics")).Text;
        Assert.Matches("spartan_queue_refusals_total{.*reason=\"full\"", metrics);
        Assert.Contains("http_route=\"/v1/fields\"", metrics);

        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await UntilAdmitted(service, 1);
        streaming.Dispose();
        await UntilAdmitted(service, 0);
        (await service.Get(Small)).Ok();
    }

    [Theory]
    [InlineData("Queue:StallSeconds=0.2", "npy")]
    [InlineData("Queue:TimeLimitSeconds=4", "csv")]
    public async Task A_stream_that_is_cut_cannot_pass_for_whole(string setting, string format)
    {
        using var service = new Service(onSocket: true, setting);
        using HttpResponseMessage response = await Open(service, $"{Endless}&format={format}");
        await UntilAdmitted(service, 0);
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => response.Content.CopyToAsync(Stream.Null));
    }

    [Fact]
    public async Task Work_past_the_time_limit_is_stopped_and_says_so()
    {
        using var service = new Service(onSocket: false, "Queue:TimeLimitSeconds=0.01");
        (await service.Get($"/v1/fields?{Query}&nx=8192&ny=2048&method=waves")).Refused(422, "timeLimitSeconds");
    }

    [Fact]
    public async Task A_closed_queue_fails_readiness_and_finishes_what_it_admitted()
    {
        using var service = new Service(onSocket: true, "Queue:Workers=1");
        using HttpResponseMessage streaming = await Open(service, Endless);
        Task<Reply> admitted = service.Get(Small);
        await UntilAdmitted(service, 2);
        service.Services.GetRequiredService<WorkQueue>().Dispose();

        Assert.Equal(503, (await service.Get("/health/ready")).Status);
        (await service.Get(Small)).Refused(503, "shutting down");
        streaming.Dispose();
        (await admitted).Ok();
    }

    [Fact]
    public async Task Memory_is_waited_for_and_a_deadlock_gives_way()
    {
        var shared = new SharedMemory(100);
        MemoryBudget[] budgets = [shared.Open(default), shared.Open(default)];
        Array.ForEach(budgets, budget => budget.Reserve(40, "test"));
        bool[] outcomes = await Task.WhenAll(
                budgets.Select(budget =>
                    Task.Factory.StartNew(
                        () =>
                        {
                            Exception? failure = Record.Exception(() => budget.Reserve(50, "test"));
                            Assert.InRange(shared.InUse, 0, 100);
                            budget.ReleaseTo(0);
                            return failure is BusyException;
                        },
                        TaskCreationOptions.LongRunning
                    )
                )
            )
            .WaitAsync(TimeSpan.FromMinutes(1));
        Assert.Equal([false, true], outcomes.Order());
        Assert.Equal(0, shared.InUse);
    }

    private static Task<HttpResponseMessage> Open(Service service, string url) =>
        service.Client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead);

    private static async Task UntilAdmitted(Service service, int count)
    {
        using var deadline = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        while (service.Services.GetRequiredService<WorkQueue>().Admitted != count)
            await Task.Delay(10, deadline.Token);
    }
}
