using System.Collections.Concurrent;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Spartan.Numerics;
using Spartan.Service.Features;
using Spartan.Service.Pipeline;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>
/// What a request reserves, against what is really alive, in and outside the managed heap, while it runs. The pipeline is called with
/// no server or client, whose buffers would count too, and the tests run alone. A sample can miss a peak, but cannot invent one.
/// </summary>
[CollectionDefinition(nameof(ReservedMemoryTests), DisableParallelization = true)]
[Collection(nameof(ReservedMemoryTests))]
public class ReservedMemoryTests
{
    // What does not grow with the input: a model's table, and the first megabyte of a body.
    private const long Fixed = 3 << 20;
    private const int Rows = 300_000;
    private const string Noisy = "type=exponential&variance=1&range=10&nugget=1&neighbors=2";

    private static readonly Dictionary<string, (string Url, Func<byte[]> Body)> Cases = new()
    {
        ["binary lags as CSV"] = ($"covariance?{Query}&format=csv", () => MemoryMarshal.AsBytes(new double[1_500_000].AsSpan()).ToArray()),
        ["lag vectors"] = ($"covariance?{Query}&format=npy", () =>
            Utf8($"{{\"lags\": [{string.Join(',', Enumerable.Repeat("[1,2]", 1_000_000))}]}}")
        ),
        ["alphas as text"] = ($"scale-spectrum?{Query}&format=raw", () =>
            Utf8($"{{\"alphas\": \"{string.Join(',', new int[1_000_000])}\"}}")
        ),
        ["JSON rows with a NaN"] = ("variogram?maxLag=0.1", () => Utf8(Tables.JsonRows(Rows))),
        ["GeoJSON"] = ($"cross-validation?{Noisy}&format=csv", () => Utf8(Tables.GeoJson(Rows))),
        ["UTF-16"] = ("variogram?maxLag=0.1", () => Encoding.Unicode.GetBytes(Tables.Csv(Rows))),
        ["drift columns"] = ($"cross-validation?{Noisy}0&driftColumns={string.Join(',', Tables.DriftNames(16))}", () =>
            Utf8(Tables.Csv(Rows / 4, 16))
        ),
        ["a picture"] = ($"kriging?{Noisy}&nx=1500&ny=1000&dx=0.07&format=png", () => Utf8(Tables.Csv(1000))),
        ["a map grid"] = ($"kriging?{Noisy}&nx=1000&ny=1000&dx=100&crs=3857&format=npy", () => Utf8(Tables.GeoJson(1000))),
        ["a masked map"] = ($"kriging?{Noisy}&cellSize=0.05&mask=hull&dataTransform=normal-score&layers=above:50&format=npy", () =>
            Utf8(Tables.Csv(Rows))
        ),
        ["waves"] = ("fields?type=gaussian&variance=1&range=1&dimension=100&method=waves&realizations=40", () =>
            Utf8($"{{\"points\": [[{string.Join(',', new int[100])}]]}}")
        ),
        ["a stream of fields"] = ($"fields?{Query}&nx=1024&ny=1024&realizations=20&format=tiff", () => []),
        ["contours"] = ("fields?type=exponential&variance=1&range=1&nx=500&ny=500&format=geojson", () => []),
        ["realisations as features"] = ($"fields?{Query}&points=0,0,1,1,2,2&realizations=200000&format=geojson", () => []),
        ["conditional fields"] = ($"fields?{Noisy}&nx=40&ny=40&realizations=30&method=periodic", () => Utf8(Tables.Csv(20_000))),
    };

    public static TheoryData<string> Names => [.. Cases.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public async Task A_request_holds_no_more_than_it_reserves_and_frees_it_all(string name)
    {
        (string url, Func<byte[]> makeBody) = Cases[name];
        byte[] body = makeBody();
        var context = new DefaultHttpContext
        {
            Request =
            {
                Method = "POST",
                QueryString = new(url[url.IndexOf('?')..]),
                ContentType = body is [(byte)'{', ..] ? "application/json" : "application/octet-stream",
                ContentLength = body.Length,
                Body = new MemoryStream(body),
            },
        };
        ComputeRoute route = Routes.All.Single(route => route.Path == $"/v1/{url.Split('?')[0]}");
        RouteRunner runner = Shared.Services.GetRequiredService<RouteRunner>();

        GC.Collect();
        GC.WaitForPendingFinalizers();
        (long native, long before) = (Scratch.LiveBytes, LiveBytes());
        ConcurrentBag<(long Live, long Reserved)> samples = [];
        void Sample()
        {
            (long reserved, long live) = (Shared.Queue.ReservedBytes, LiveBytes());
            samples.Add((live, Math.Max(reserved, Shared.Queue.ReservedBytes)));
        }

        context.Response.Body = new Sink(onFirstWrite: Sample);
        Task answer = runner.RunAsync(route, context);
        while (await Task.WhenAny(answer, Task.Delay(10)) != answer)
            Sample();
        await answer;

        // The framework's pools may let go of what earlier tests left in them at any moment, so the base lies between two levels.
        (long peak, long after) = (samples.Max(sample => sample.Live), LiveBytes());
        Assert.Equal(200, context.Response.StatusCode);
        Assert.InRange(peak, Math.Min(before, after) + Fixed, before + samples.Max(sample => sample.Reserved) + Fixed);
        Assert.Equal((native, 0), (Scratch.LiveBytes, Shared.Queue.ReservedBytes));
        GC.KeepAlive(context);
    }

    private static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes + Scratch.LiveBytes;
    }

    /// <summary>Drops an answer. Its first bytes come when the work is done and nothing has been freed.</summary>
    private sealed class Sink(Action? onFirstWrite) : MemoryStream
    {
        public override ValueTask WriteAsync(ReadOnlyMemory<byte> buffer, CancellationToken cancellationToken = default)
        {
            onFirstWrite?.Invoke();
            onFirstWrite = null;
            return ValueTask.CompletedTask;
        }
    }
}
