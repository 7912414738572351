using System.Net.Sockets;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>On real sockets. Waits are for conditions, and their deadlines only turn a hang into a failure.</summary>
public class QueueTests
{
    private const string Light = $"/v1/covariance?{Query}&lags=1",
        Short = $"/v1/fields?{Query}&nx=8&ny=8&seed=1",
        Tile = $"/v1/tiles/3/4/2.png?{Query}&seed=1",
        Long = $"/v1/fields?{Query}&nx=32&ny=32&method=periodic&realizations=1000000";

    // With this, a stream that nobody reads keeps its worker until its client leaves.
    private const string Patient = "Queue:StallSeconds=3600";

    [Fact]
    public async Task A_full_lane_refuses_its_own_work_only_and_clients_that_leave_free_it()
    {
        using var service = new Service(onSocket: true, "Queue:Workers=1", "Queue:Capacity=1", Patient);
        using var leave = new CancellationTokenSource();
        using HttpResponseMessage streaming = await service.Open(Long);
        // This is quick to compute, but its client may take long to read it.
        Task waiting = service.Client.GetAsync($"/v1/fields?{Query}&nx=512&ny=512&realizations=5", leave.Token);
        await service.UntilLoadIs(running: 1, waiting: 1);

        Reply refusal = await service.Get(Long);
        refusal.Refused(503, "full");
        Assert.Equal("1", refusal.Headers["Retry-After"]);
        foreach (string quick in (string[])[Light, Short, Tile, "/health/ready"])
            (await service.Get(quick)).Ok();
        (await service.Get(Long + "&sead=1")).Refused(400, "seed");
        string metrics = (await service.Get("/metrics")).Text;
        Assert.Matches("spartan_queue_refusals_total{.*reason=\"full\"", metrics);
        Assert.Contains("http_route=\"/v1/fields\"", metrics);

        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => waiting);
        await service.UntilLoadIs(running: 1, waiting: 0);
        streaming.Dispose();
        await service.UntilLoadIs(running: 0, waiting: 0);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(9000)]
    public async Task A_table_is_short_or_long_work_by_what_is_asked_of_it(int rows)
    {
        // The larger table is past the size that is read before it has a place, so it is read in one lane and again in the next.
        using var service = new Service(onSocket: true, "Queue:Workers=1", Patient);
        string csv = Tables.Csv(rows),
            url = $"/v1/kriging?{Query}&nugget=1&neighbors=4&format=npy&dx=0.5";
        using HttpResponseMessage streaming = await service.Open(Long);
        double[] few = (await service.Upload($"{url}&nx=2&ny=1", csv, "text/csv")).Array;

        Task<Reply> many = service.Upload($"{url}&nx=2000&ny=300", csv, "text/csv");
        await service.UntilLoadIs(running: 1, waiting: 1);
        streaming.Dispose();
        Assert.Equal(few[..2], (await many).Array[..2]);
    }

    [Fact]
    public async Task A_body_that_is_changed_as_it_is_read_can_still_be_read_again_in_a_slower_lane()
    {
        const string Data = Model + ", 'data': {'x': [0, 1, 5], 'y': [0, 0, 0], 'value': [NaN, 2, 2]}, 'points': [[3, 3]]";
        Reply reply = await Shared.Post("kriging", Data);
        Assert.Equal([2], reply.Numbers("estimate"));
        Assert.Single(reply.Json["warnings"]!.AsArray());
    }

    [Fact]
    public async Task Overlong_tasks_in_a_quick_lane_let_the_next_pass_but_do_not_pile_up_without_bound()
    {
        using var lane = new LaneWorkers(workers: 1, capacity: 4, turnLength: TimeSpan.FromMilliseconds(20));
        using var release = new SemaphoreSlim(0);
        Task[] overlong = [.. Enumerable.Range(0, 5).Select(_ => lane.RunAsync(_ => release.Wait(), default))];
        await Until(() => lane.Load == (4, 1));
        await Task.Delay(100);
        Assert.Equal((4, 1), lane.Load);
        await Assert.ThrowsAsync<BusyException>(() => lane.RunAsync(_ => { }, default).WaitAsync(Deadline));
        release.Release(overlong.Length);
        await Task.WhenAll(overlong).WaitAsync(Deadline);
    }

    [Fact]
    public async Task A_crowded_lane_evicts_only_its_oldest_misjudged_task_and_only_for_one_that_waits()
    {
        using var lane = new LaneWorkers(workers: 1, capacity: 4, turnLength: TimeSpan.FromMilliseconds(20));
        using var release = new ManualResetEventSlim();
        string?[] results = new string?[4];
        Task Start(int task, TimeSpan patience) =>
            lane.RunAsync(turn => results[task] = turn.RunEvictable(() => Compute(turn), patience), default);
        string Compute(Turn turn)
        {
            release.Wait(turn.Eviction);
            return "done";
        }

        Task[] tasks = [Start(0, Deadline), Start(1, TimeSpan.Zero), Start(2, TimeSpan.Zero), Start(3, TimeSpan.Zero)];
        await Until(() => lane.Load == (4, 0));
        await Task.Delay(100);
        Assert.Equal((4, 0), lane.Load);
        await lane.RunAsync(_ => { }, default).WaitAsync(Deadline);
        release.Set();
        await Task.WhenAll(tasks).WaitAsync(Deadline);
        Assert.Equal(new[] { "done", null, "done", "done" }, results);
    }

    [Fact]
    public async Task An_evicted_request_starts_again_in_the_long_lane_and_gives_the_same_answer()
    {
        using var service = new Service(onSocket: true, "Queue:Workers=1");
        using var release = new ManualResetEventSlim();
        byte[] alone = (await service.Get(Short)).Ok().Body;
        // With all the memory held, each request takes far longer than its estimate, however fast the machine.
        Task holder = service.Queue.RunAsync(Lane.Short, HoldAllMemory, default);
        await Until(() => service.Queue.ReservedBytes > 0 && service.Queue.Load == (1, 0));
        Task<Reply>[] overlong = [.. Enumerable.Range(0, 4).Select(_ => service.Get(Short))];

        await Until(() => service.Queue.LoadOf(Lane.Long) == (1, 0) && service.Queue.LoadOf(Lane.Short) == (4, 0));
        release.Set();
        await holder;
        Assert.All(await Task.WhenAll(overlong), reply => Assert.Equal(alone, reply.Ok().Body));

        bool HoldAllMemory(Work work)
        {
            work.Memory.Reserve(work.Memory.Limit, "The test");
            return release.Wait(Deadline);
        }
    }

    [Theory]
    [InlineData($"GET /v1/fields?{Query}&nx=1024&ny=1024&format=raw HTTP/1.1\r\nHost: test\r\n\r\n")]
    [InlineData($"POST /v1/variogram HTTP/1.1\r\nHost: test\r\nContent-Length: 500000\r\n\r\nx,y,value\n")]
    public async Task A_tile_passes_many_clients_that_neither_send_nor_read(string request)
    {
        const int Clients = 5;
        using var service = new Service(onSocket: true, "Queue:Workers=1", Patient);
        TcpClient[] stalled = [.. Enumerable.Range(0, Clients).Select(_ => new TcpClient { ReceiveBufferSize = 4096 })];
        foreach (TcpClient client in stalled)
        {
            await client.ConnectAsync(IPAddress.Loopback, service.Client.BaseAddress!.Port);
            await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(request));
        }

        await service.UntilLoadIs(running: Clients, waiting: 0);
        (await service.Get(Tile)).Ok();
        Array.ForEach(stalled, client => client.Dispose());
        await service.UntilLoadIs(running: 0, waiting: 0);
    }

    [Theory]
    [InlineData("Queue:StallSeconds=0.2", "npy")]
    [InlineData("Queue:TimeLimitSeconds=4", "csv")]
    public async Task A_stream_that_is_cut_cannot_pass_for_whole(string setting, string format)
    {
        using var service = new Service(onSocket: true, setting);
        using HttpResponseMessage response = await service.Open($"/v1/fields?{Query}&nx=32&ny=32&realizations=20000&format={format}");
        Assert.Equal(HttpStatusCode.OK, response.StatusCode);
        await service.UntilLoadIs(running: 0, waiting: 0);
        await Assert.ThrowsAnyAsync<HttpRequestException>(() => response.Content.CopyToAsync(Stream.Null));
    }

    [Fact]
    public async Task Work_past_the_time_limit_is_stopped_and_says_so()
    {
        using var service = new Service(onSocket: false, "Queue:TimeLimitSeconds=0.01");
        Task<bool> endless = service.Queue.RunAsync(Lane.Long, WaitForCancellation, default);
        Assert.Contains("passed timeLimitSeconds", (await Assert.ThrowsAsync<NotComputableException>(() => endless)).Message);

        static bool WaitForCancellation(Work work) =>
            work.Cancellation.WaitHandle.WaitOne(Deadline) ? throw new OperationCanceledException() : false;
    }

    [Theory]
    [InlineData("kriging?nx=8000&ny=8000", 9000, "the estimate alone")]
    [InlineData("kriging?nx=8000&ny=8000&neighbors=1000", 2000, "fewer neighbors")]
    [InlineData("kriging?nx=8000&ny=8000&dx=0.01&maxDistance=50", 1000, "smaller maxDistance")]
    [InlineData("fields?nx=2000&ny=2000&realizations=100000", 50, "firstRealization")]
    [InlineData("fields?nx=1000&ny=1000&realizations=1000&neighbors=500", 2000, "fewer neighbors")]
    [InlineData("fields?nx=500&ny=500&realizations=4000&format=csv", 0, "binary format")]
    [InlineData("fields?nx=8000&ny=8000&realizations=1000&method=waves", 0, "fewer cells")]
    [InlineData("fields?nx=1&ny=200000&realizations=1000&method=waves", 0, "fewer cells")]
    public async Task Work_that_cannot_finish_is_refused_before_it_starts_with_what_to_change(string route, int rows, string remedy)
    {
        using var service = new Service(onSocket: false, "Queue:TimeLimitSeconds=30");
        Reply reply = await service.Upload($"/v1/{route}&{Query}&nugget=1", rows == 0 ? "" : Tables.Csv(rows), "text/csv");
        reply.Refused(422, "would take about", "timeLimitSeconds is 30", remedy);
    }

    [Fact]
    public void Targets_with_the_same_neighbours_are_not_each_charged_for_a_factor()
    {
        var random = new Random(1);
        double[] Uniform() => [.. Enumerable.Range(0, 5000).Select(_ => 1000 * random.NextDouble())];
        using var turn = new Turn();
        using var work = new Work(new MemoryBudget(1 << 20), turn, default);
        var samples = new Samples(new PointSet([.. Uniform(), .. Uniform()], dimension: 2), Uniform());
        var cost = new KrigingCost(new ExponentialModel(1, 10), samples, new KrigingOptions { Neighbors = 1000 }, work);
        double apart = cost.Prediction(new Grid(100, 100, dx: 10)).CoreSeconds,
            together = cost.Prediction(new Grid(100, 100, dx: 1e-6, x0: 500, y0: 500)).CoreSeconds;
        // A factor of 1,000 neighbours takes 1000³/6 multiply-adds, and no core does over 1e11 a second.
        Assert.True(apart > 1e4 * 1e9 / 6 / 1e11, $"{apart}");
        Assert.InRange(together / apart, 1e-3, 0.05);
    }

    [Fact]
    public async Task A_closed_queue_fails_readiness_and_finishes_what_it_admitted()
    {
        using var service = new Service(onSocket: true, "Queue:Workers=1", Patient);
        using HttpResponseMessage streaming = await service.Open(Long);
        Task<HttpResponseMessage> admitted = service.Open(Long);
        await service.UntilLoadIs(running: 1, waiting: 1);
        service.Queue.Close();

        Assert.Equal(503, (await service.Get("/health/ready")).Status);
        (await service.Get(Short)).Refused(503, "shutting down");
        (await service.Get(Light)).Ok();
        streaming.Dispose();
        using HttpResponseMessage answer = await admitted;
        Assert.Equal(HttpStatusCode.OK, answer.StatusCode);
    }

    [Fact]
    public async Task A_request_that_was_admitted_reaches_its_slower_lane_after_the_queue_closes()
    {
        using var service = new Service();
        List<Lane> visited = [];
        Lane? CloseAndMoveOn(Lane lane, Work work)
        {
            service.Queue.Close();
            Assert.True(service.Queue.HasAdmittedWork);
            visited.Add(lane);
            return lane == Lane.Long ? null : lane + 1;
        }

        await service.Queue.ServeAsync(Lane.Light, CloseAndMoveOn, default).WaitAsync(Deadline);
        Assert.Equal([Lane.Light, Lane.Short, Lane.Long], visited);
        Assert.False(service.Queue.HasAdmittedWork);
        await Assert.ThrowsAsync<BusyException>(() => service.Queue.ServeAsync(Lane.Light, (_, _) => Lane.Long, default));
    }
}
