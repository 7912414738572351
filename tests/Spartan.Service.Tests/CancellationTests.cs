using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>Work stops when its client leaves. Each job here would outlast the deadline many times over if it did not.</summary>
public class CancellationTests
{
    private const string Nested =
            """model={"type":"sum","components":[{"type":"matern","variance":1,"range":1e-100,"nu":3.3},"""
            + """{"type":"gaussian","variance":1,"range":1e100}]}""",
        Cutoff = "type=spartan&variance=1&eta1=1&xi=1&cutoff=1&dimension=4",
        Noisy = $"{Query}&nugget=1";

    [Theory]
    [InlineData($"covariance?{Cutoff}", "lags", 1e6)]
    [InlineData($"scale-spectrum?{Nested}", "alphas", 0.3)]
    public Task A_curve_stops(string route, string name, double value) =>
        AssertStops(route, $"{{\"{name}\": [{string.Join(',', Enumerable.Repeat(value, 3_000_000))}]}}");

    [Theory]
    [InlineData($"fields?{Query}&nx=4000&ny=4000&method=waves&realizations=1000", 0)]
    [InlineData($"fields?{Query}&nx=2000&ny=2000&realizations=100000&format=raw", 0)]
    [InlineData($"fields?{Noisy}&nx=1000&ny=1000&dx=0.1&neighbors=1000", 3000)]
    [InlineData($"kriging?{Noisy}&nx=2000&ny=2000&dx=0.05&format=npy", 4000)]
    [InlineData($"kriging?{Noisy}&nx=1000&ny=1000&dx=0.1&neighbors=1000", 3000)]
    [InlineData($"kriging?{Noisy}&nx=1000&ny=1000&dx=0.1&maxDistance=25", 3000)]
    [InlineData($"cross-validation?{Noisy}&neighbors=1000", 100_000)]
    [InlineData("fit?fitAnisotropy=true", 300_000)]
    public Task A_job_stops(string route, int rows) => AssertStops(route, rows == 0 ? "" : Tables.Csv(rows));

    [Fact]
    public void Every_reader_stops_within_its_input()
    {
        using var leave = new CancellationTokenSource();
        using var turn = new Turn();
        using var work = new Work(new MemoryBudget(1 << 24), turn, leave.Token);
        Argument Json(string text) => new("data", JsonText.Parse(Encoding.UTF8.GetBytes(text), "data", leave.Token));
        Column[] columns = [new("value", "valueColumn")];
        var context = new TableContext("data", ExpectedNames.Any, MissingValues.Usual, work);
        Table[] opened =
        [
            new CsvTable(new DelimitedText(Encoding.UTF8.GetBytes(Tables.Csv(3))), default, context),
            new JsonTable((JsonSlice)Json(Tables.JsonRows(3)).Value, context),
            new GeoJsonTable((JsonSlice)Json(Tables.GeoJson(3)).Value, context),
            new JsonTable((JsonSlice)Json("""{"x": [1], "y": [2], "value": [3, 4, 5]}""").Value, context),
            new RasterTable(new Raster(new Geometry.Grid(3, 1), null, ["value"], _ => [1, 2, 3]), context),
        ];
        Argument[] lists = [Json("[1, 2]"), Json("\"1,2\""), new("lags", "1,2")];
        Assert.All(opened, table => Assert.Equal(3, table.Read(columns, _ => { })[0].Cells.Length));

        leave.Cancel();
        Assert.All(opened, table => Assert.Throws<OperationCanceledException>(() => table.Read(columns, _ => { })));
        Assert.All(lists, list => Assert.Throws<OperationCanceledException>(() => NumberArray.ReadVectors(list, work)));
        Assert.Throws<OperationCanceledException>(() => Json("[1]"));
        Assert.Throws<OperationCanceledException>(() => TextDecoder.ToUtf8(Encoding.Unicode.GetBytes(Tables.Csv(3)), null, work));
    }

    private static async Task AssertStops(string route, string body)
    {
        using var service = new Service(onSocket: true, "Queue:TimeLimitSeconds=86400", "Queue:StallSeconds=3600");
        using var leave = new CancellationTokenSource();
        async Task Download()
        {
            using var request = new HttpRequestMessage(HttpMethod.Post, $"/v1/{route}") { Content = new StringContent(body) };
            using HttpResponseMessage response = await service.Client.SendAsync(
                request,
                HttpCompletionOption.ResponseHeadersRead,
                leave.Token
            );
            await response.Content.CopyToAsync(Stream.Null, leave.Token);
        }

        Task answer = Download();
        await Until(() => service.Queue.ReservedBytes > 0 || answer.IsCompleted);
        // Long enough, as a rule, for the reading to be over and the computing under way.
        await Task.Delay(700);
        await leave.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => answer);
        await Until(() => service.Queue.Load == (0, 0) && service.Queue.ReservedBytes == 0);
    }
}
