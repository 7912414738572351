using System.Net.Sockets;
using System.Runtime.InteropServices;
using Spartan.Service.Queue;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>How requests share the memory budget.</summary>
public class SharedMemoryTests
{
    [Fact]
    public async Task Memory_is_waited_for_and_a_deadlock_gives_way()
    {
        var shared = new SharedMemory(100);
        SharedMemory.Share[] shares = [shared.Open(keepsItsTurn: true, default), shared.Open(keepsItsTurn: true, default)];
        Array.ForEach(shares, share => share.Reserve(40, "test"));
        bool GivesWay(SharedMemory.Share share)
        {
            Exception? failure = Record.Exception(() => share.Reserve(50, "test"));
            Assert.InRange(shared.InUse, 0, 100);
            share.Dispose();
            return failure is BusyException;
        }

        bool[] outcomes = await Task.WhenAll(shares.Select(share => OnItsOwnThread(() => GivesWay(share)))).WaitAsync(Deadline);
        Assert.Equal([false, true], outcomes.Order());
        Assert.Equal(0, shared.InUse);
    }

    [Fact]
    public async Task Short_work_passes_a_large_request_that_waits_and_long_work_does_not()
    {
        var shared = new SharedMemory(100);
        SharedMemory.Share holder = shared.Open(keepsItsTurn: true, default),
            large = shared.Open(keepsItsTurn: true, default),
            later = shared.Open(keepsItsTurn: true, default);
        Task<Exception?> Reserve(SharedMemory.Share share, int bytes) =>
            OnItsOwnThread<Exception?>(() => Record.Exception(() => share.Reserve(bytes, "test")));
        holder.Reserve(50, "test");
        Task<Exception?> first = Reserve(large, 80);
        await Until(() => large.TimeWaited > TimeSpan.Zero);
        Task<Exception?> second = Reserve(later, 10);
        await Until(() => later.TimeWaited > TimeSpan.Zero);

        Assert.Null(await Reserve(shared.Open(keepsItsTurn: false, default), 5).WaitAsync(Deadline));
        Assert.Equal(55, shared.InUse);
        holder.Dispose();
        Assert.All(await Task.WhenAll(first, second).WaitAsync(Deadline), Assert.Null);
        Assert.Equal(95, shared.InUse);
    }

    [Fact]
    public async Task A_request_that_spends_its_time_waiting_for_memory_is_told_to_try_again_and_light_work_never_waits()
    {
        using var service = new Service(onSocket: false, "Queue:MemoryBudgetMb=16", "Queue:TimeLimitSeconds=3");
        using var release = new SemaphoreSlim(0);
        Task holder = service.Queue.RunAsync(
            Lane.Long,
            work =>
            {
                work.Memory.Reserve(work.Memory.Limit, "test");
                return release.Wait(Deadline);
            },
            default
        );
        await Until(() => service.Queue.ReservedBytes > 0);
        (await service.Post("covariance", Model + ", 'lags': [1, 2]")).Ok();
        (await service.Get($"/v1/fields?{Query}&nx=8&ny=8")).Refused(503, "memory");
        release.Release();
        await holder;
    }

    [Fact]
    public async Task An_upload_reserves_in_proportion_to_what_it_has_sent()
    {
        const int Sent = 3 << 20;
        using var service = new Service(onSocket: true);
        using var socket = new TcpClient();
        await socket.ConnectAsync(IPAddress.Loopback, service.Client.BaseAddress!.Port);
        await socket.GetStream().WriteAsync("POST /v1/variogram HTTP/1.1\r\nHost: test\r\nContent-Length: 250000000\r\n\r\n"u8.ToArray());
        await socket.GetStream().WriteAsync(new byte[Sent]);
        await Until(() => service.Queue.ReservedBytes >= Sent);
        Assert.InRange(service.Queue.ReservedBytes, Sent, 5 * Sent);
        socket.Close();
        await Until(() => service.Queue.ReservedBytes == 0);
    }

    [Theory]
    [InlineData(20_000, true)]
    [InlineData(20_000, false)]
    [InlineData(700_001, true)]
    [InlineData(700_001, false)]
    public async Task An_upload_arrives_whole_as_its_buffer_grows(int count, bool isChunked)
    {
        double[] lags = [.. Enumerable.Range(0, count).Select(i => i / 1e5)];
        byte[] bytes = MemoryMarshal.AsBytes(lags.AsSpan()).ToArray();
        using var service = new Service(onSocket: true);
        Reply reply = await service.Send(
            new HttpRequestMessage(HttpMethod.Post, "/v1/covariance?type=exponential&variance=1&range=1&format=npy")
            {
                Content = new ByteArrayContent(bytes) { Headers = { ContentType = new("application/octet-stream") } },
                Headers = { TransferEncodingChunked = isChunked },
            }
        );
        Assert.Equal(count, reply.Array.Length);
        Assert.InRange(reply.Array.Zip(lags, (value, lag) => Math.Abs(value - Math.Exp(-lag))).Max(), 0, 1e-14);
    }

    private static Task<T> OnItsOwnThread<T>(Func<T> task) => Task.Factory.StartNew(task, TaskCreationOptions.LongRunning);
}
