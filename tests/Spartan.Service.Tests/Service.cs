using System.IO.Compression;
using System.Net.Http.Headers;
using System.Runtime.InteropServices;
using Microsoft.AspNetCore.Hosting.Server;
using Microsoft.AspNetCore.Hosting.Server.Features;
using Microsoft.AspNetCore.Mvc.Testing;
using Microsoft.Extensions.DependencyInjection;
using Spartan.Service.Queue;

namespace Spartan.Service.Tests;

/// <summary>The service in this process, with short ways to call it. JSON in tests is written with single quotes.</summary>
public sealed class Service : IDisposable
{
    public const string Model = "'model': {'type': 'spartan', 'eta0': 10, 'eta1': 1.5, 'xi': 10}";
    public const string Query = "type=spartan&eta0=10&eta1=1.5&xi=10";

    private readonly WebApplicationFactory<Program> _factory;

    /// <summary>
    /// Starts a service with settings such as Queue:Workers=1. On a socket, it also has real back-pressure and disconnects.
    /// </summary>
    public Service(bool onSocket = false, params string[] settings)
    {
        _factory = new Factory(settings);
        if (onSocket)
            _factory.UseKestrel(kestrel => kestrel.Listen(IPAddress.Loopback, 0));
        Client = _factory.CreateClient(new WebApplicationFactoryClientOptions { AllowAutoRedirect = false, HandleCookies = false });
        if (onSocket)
        {
            Client.BaseAddress = new Uri(
                Services.GetRequiredService<IServer>().Features.Get<IServerAddressesFeature>()!.Addresses.Single()
            );
        }
    }

    public static Service Shared { get; } = new();

    /// <summary>How long a test waits for what must happen. It only turns a hang into a failure.</summary>
    public static TimeSpan Deadline { get; } = TimeSpan.FromMinutes(1);

    public HttpClient Client { get; }

    public IServiceProvider Services => _factory.Services;

    internal WorkQueue Queue => Services.GetRequiredService<WorkQueue>();

    public static async Task Until(Func<bool> holds)
    {
        using var deadline = new CancellationTokenSource(Deadline);
        while (!holds())
            await Task.Delay(5, deadline.Token);
    }

    /// <summary>A file of the checkout.</summary>
    public static string PathOf(string relative)
    {
        DirectoryInfo folder = new(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(folder.FullName, "SpartanService.sln")))
            folder = folder.Parent!;
        return Path.Combine(folder.FullName, relative);
    }

    /// <summary>Holds files that other programs wrote, as Files/save.py tells.</summary>
    public static string SavedFolder => PathOf("tests/Spartan.Service.Tests/Files/Saved");

    public static byte[] Saved(string name) => File.ReadAllBytes(Path.Combine(SavedFolder, name));

    public static byte[] Gzipped(byte[] bytes, CompressionLevel level = CompressionLevel.Fastest)
    {
        var packed = new MemoryStream();
        using (var gzip = new GZipStream(packed, level))
            gzip.Write(bytes);
        return packed.ToArray();
    }

    /// <summary>Puts a file among the sample datasets, which lie beside the tests, and gives its name.</summary>
    public static string Dataset(byte[] content)
    {
        string name = $"made/{Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(content), 0, 8)}",
            path = Path.Combine(AppContext.BaseDirectory, "datasets", name),
            draft = $"{path}.{Guid.NewGuid()}";
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllBytes(draft, content);
        File.Move(draft, path, overwrite: true);
        return name;
    }

    public static string Dataset(string text) => Dataset(Encoding.UTF8.GetBytes(text));

    public void Dispose() => _factory.Dispose();

    /// <summary>Waits for this load in the short and long lanes, with no request still being checked in the light one.</summary>
    public Task UntilLoadIs(int running, int waiting) =>
        Until(() =>
            (Queue.LoadOf(Lane.Light), Queue.LoadOf(Lane.Short), Queue.LoadOf(Lane.Long)) is ((0, 0), var quick, var slow)
            && (quick.Running + slow.Running, quick.Waiting + slow.Waiting) == (running, waiting)
        );

    /// <summary>Starts a download, and leaves its body unread.</summary>
    public Task<HttpResponseMessage> Open(string url) => Client.GetAsync(url, HttpCompletionOption.ResponseHeadersRead);

    public Task<Reply> Get(string url, params (string Name, string Value)[] headers) => Send(HttpMethod.Get, url, null, headers);

    public Task<Reply> Send(HttpMethod method, string url, string? body, params (string Name, string Value)[] headers)
    {
        var request = new HttpRequestMessage(method, url) { Content = body is null ? null : new StringContent(body) };
        Array.ForEach(headers, header => request.Headers.TryAddWithoutValidation(header.Name, header.Value));
        return Send(request);
    }

    public Task<Reply> Post(string route, string fields) => Upload($"/v1/{route}", $"{{{fields}}}".Replace('\'', '"'), "application/json");

    public Task<Reply> Upload(string url, string body, string type) => Upload(url, Encoding.UTF8.GetBytes(body), type);

    public Task<Reply> Upload(string url, byte[] body, string type) =>
        Send(
            new HttpRequestMessage(HttpMethod.Post, url)
            {
                Content = new ByteArrayContent(body) { Headers = { ContentType = MediaTypeHeaderValue.Parse(type) } },
            }
        );

    /// <summary>Posts a form as curl -F does. Bytes are a file, and single quotes in a text stand for double ones.</summary>
    public Task<Reply> Form(string routeAndQuery, params (string Name, object Value)[] parts)
    {
        var form = new MultipartFormDataContent();
        foreach ((string name, object value) in parts)
        {
            if (value is byte[] file)
                form.Add(new ByteArrayContent(file), name, "file");
            else
                form.Add(new StringContent($"{value}".Replace('\'', '"')), name);
        }

        return Send(new HttpRequestMessage(HttpMethod.Post, $"/v1/{routeAndQuery}") { Content = form });
    }

    public async Task<Reply> Send(HttpRequestMessage request)
    {
        using HttpResponseMessage response = await Client.SendAsync(request);
        return new Reply(
            (int)response.StatusCode,
            await response.Content.ReadAsByteArrayAsync(),
            response
                .Headers.NonValidated.Concat(response.Content.Headers.NonValidated)
                .ToDictionary(header => header.Key, header => header.Value.ToString())
        );
    }

    private sealed class Factory(string[] settings) : WebApplicationFactory<Program>
    {
        protected override void ConfigureWebHost(Microsoft.AspNetCore.Hosting.IWebHostBuilder builder)
        {
            builder.UseSetting("Serilog:MinimumLevel:Default", "Error").UseSetting("environment", "Production");
            Array.ForEach(settings, setting => builder.UseSetting("Spartan:" + setting.Split('=')[0], setting.Split('=')[1]));
        }
    }
}

public sealed record Reply(int Status, byte[] Body, Dictionary<string, string> Headers)
{
    public string Text => Encoding.UTF8.GetString(Body);

    public JsonNode Json => JsonNode.Parse(Ok().Body)!;

    /// <summary>The values of an npy answer.</summary>
    public double[] Array => MemoryMarshal.Cast<byte, double>(Ok().Body.AsSpan(10 + BitConverter.ToUInt16(Body, 8))).ToArray();

    public string[] Warnings => [.. Json["warnings"]!.AsArray().Select(warning => (string)warning!)];

    public double[] Numbers(string name) => [.. Flatten(Json[name])];

    public Reply Ok()
    {
        if (Status != 200)
            Assert.Fail($"{Status}: {Text}");
        return this;
    }

    /// <summary>Asserts a problem with this status whose detail holds all these words.</summary>
    public JsonNode Refused(int status, params string[] words)
    {
        Assert.True(Status == status, $"{Status}: {Text[..Math.Min(300, Text.Length)]}");
        Assert.StartsWith("application/problem+json", Headers["Content-Type"]);
        JsonNode problem = JsonNode.Parse(Body)!;
        Assert.All(words, word => Assert.Contains(word, (string?)problem["detail"]));
        return problem;
    }

    private static IEnumerable<double> Flatten(JsonNode? node) =>
        node is JsonArray items ? items.SelectMany(Flatten) : [(double?)node ?? double.NaN];
}
