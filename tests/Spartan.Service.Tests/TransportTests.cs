using System.IO.Compression;
using System.Net.Http.Headers;
using Spartan.Service.Queue;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

/// <summary>Forms and compressed bodies give the answers of plain requests, within the same limits.</summary>
public class TransportTests
{
    private const string Exponential = "{'type': 'exponential', 'variance': 1, 'range': 30}";
    private static readonly byte[] Csv = Encoding.UTF8.GetBytes(Tables.Csv(30));

    [Fact]
    public async Task A_forms_parts_are_fields_and_files()
    {
        Reply plain = await Shared.Upload(
            "/v1/kriging?type=exponential&variance=1&range=30&points=1,2,3,4&layers=sd,estimate",
            Csv,
            "text/csv"
        );
        byte[] Bytes(string text) => Encoding.Unicode.GetBytes(text.Replace('\'', '"'));
        byte[] npy = (await Shared.Get($"/v1/covariance-matrix?{Query}&points=0,0&format=npy")).Body;
        (string, object)[][] forms =
        [
            [("data", Csv), ("model", Exponential), ("points", "[[1,2],[3,4]]"), ("layers", "sd"), ("layers", "estimate")],
            [("DATA", Tables.Csv(30)), ("model", Bytes(Exponential)), ("points", "1,2,3,4"), ("layers", "['sd', 'estimate']")],
            [
                ("points", Bytes("East;North\n1;2\n3;4")),
                ("data", Gzipped(Csv)),
                ("type", "exponential"),
                ("variance", 1),
                ("range", 30),
                ("layers", "sd,estimate"),
            ],
        ];
        foreach ((string, object)[] form in forms)
            Assert.Equal(plain.Ok().Text, (await Shared.Form("kriging", form)).Text);
        Assert.Equal(
            (await Shared.Upload($"/v1/covariance?{Query}", npy, "application/x-npy")).Numbers("values"),
            (await Shared.Form($"covariance?{Query}", ("lags", npy))).Numbers("values")
        );
    }

    [Theory]
    [InlineData("variogram", "data", "wells.csv", "-F data=@file")]
    [InlineData("variogram", "bns", "3", "the nearest is bins")]
    [InlineData("fit", "type", "Sph", "the nearest is spherical")]
    [InlineData("variogram?bins=4", "bins", "3", "given twice")]
    public async Task A_slip_in_a_form_is_named(string route, string name, string value, string cure) =>
        (await Shared.Form(route, name == "data" ? [(name, value)] : [("data", Csv), (name, value)])).Refused(400, cure);

    [Fact]
    public async Task A_file_of_one_line_is_still_a_file() =>
        (await Shared.Form("variogram", ("data", "x,y,value"u8.ToArray()))).Refused(400, "no rows");

    [Fact]
    public async Task A_large_file_under_a_wrong_name_is_told_the_right_ones() =>
        (await Shared.Form("variogram", ("file", Encoding.UTF8.GetBytes(Tables.Csv(9000))))).Refused(400, "only these can be files: data");

    [Fact]
    public async Task A_form_that_is_cut_or_damaged_anywhere_is_read_whole_or_refused()
    {
        const string Type = "multipart/form-data; boundary=b",
            Form =
                "--b\r\nContent-Disposition: form-data; name=\"raster\"; filename=\"\"\r\n\r\n\r\n"
                + "--b\r\nContent-Disposition: form-data; name=data; filename=a\r\nContent-Type: text/csv; charset=no\r\n\r\n0 0 1\n1 0 2\n9 9 9\r\n--b--\r\n";
        Reply whole = await Shared.Upload("/v1/variogram", Form, Type);
        Assert.Equal([0.5], whole.Numbers("values"));
        for (int at = 0; at < Form.Length; at++)
        {
            Reply cut = await Shared.Upload("/v1/variogram", Form[..at], Type);
            Assert.True(cut.Status == 400 || cut.Text == whole.Text, $"cut at {at}: {cut.Text}");
            Assert.True((await Shared.Upload("/v1/variogram", Form.Remove(at, 1).Insert(at, "\""), Type)).Status is 200 or 400 or 422);
        }

        (await Shared.Upload("/v1/variogram", Form, "multipart/form-data")).Refused(400, "boundary");
    }

    [Fact]
    public async Task A_gzipped_body_counts_by_its_unpacked_size()
    {
        using var small = new Service(onSocket: false, "Limits:MaxBodyBytes=20000");
        Assert.Equal((await small.Upload("/v1/variogram", Csv, "text/csv")).Ok().Text, (await Send(small, Gzipped(Csv), "gzip")).Text);
        (await Send(small, Gzipped(new byte[1 << 20], CompressionLevel.Optimal), "gzip")).Refused(413, "maxBodyBytes");
        (await Send(small, Gzipped(Csv)[..^9], "gzip")).Refused(400, "gzip");
        (await Send(small, Csv, "br")).Refused(400, "Content-Encoding");
    }

    // The light lane keeps its own account of memory, so whatever it unpacked would be outside the budget that all work shares.
    [Fact]
    public async Task A_small_body_that_unpacks_to_a_large_one_is_read_in_a_slower_lane()
    {
        using var service = new Service(onSocket: false, "Queue:Workers=1");
        using var release = new ManualResetEventSlim();
        Task holder = service.Queue.RunAsync(Lane.Long, _ => release.Wait(Deadline), default);
        byte[] packed = Gzipped(Encoding.UTF8.GetBytes(new string(' ', 70 << 20) + "{}"), CompressionLevel.Optimal);
        Task<Reply> reply = Send(service, packed, "gzip");
        await Until(() => service.Queue.LoadOf(Lane.Long).Waiting == 1 || reply.IsCompleted);
        Assert.False(reply.IsCompleted);
        release.Set();
        await holder;
        (await reply).Refused(400, "data is missing");
    }

    private static Task<Reply> Send(Service service, byte[] body, string encoding) =>
        service.Send(
            new HttpRequestMessage(HttpMethod.Post, "/v1/variogram")
            {
                Content = new ByteArrayContent(body)
                {
                    Headers = { ContentEncoding = { encoding }, ContentType = new MediaTypeHeaderValue("text/plain") },
                },
            }
        );
}
