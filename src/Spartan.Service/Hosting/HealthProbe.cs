namespace Spartan.Service.Hosting;

/// <summary>The program as its own health check, for images that hold no curl: it asks the instance on its configured port.</summary>
internal static class HealthProbe
{
    public const string Flag = "--health-probe";

    public static async Task<int> RunAsync(IConfiguration configuration)
    {
        string url = configuration["urls"] is { Length: > 0 } urls ? urls : $"http://*:{configuration["http_ports"]}";
        using var client = new HttpClient(new SocketsHttpHandler { UseProxy = false }) { Timeout = TimeSpan.FromSeconds(3) };
        try
        {
            int port = BindingAddress.Parse(url.Split(';')[0]).Port;
            using HttpResponseMessage response = await client.GetAsync(new Uri($"http://127.0.0.1:{port}/health/ready"));
            return response.IsSuccessStatusCode ? 0 : 1;
        }
        catch (Exception error) when (error is HttpRequestException or TaskCanceledException or FormatException)
        {
            await Console.Error.WriteLineAsync(error.Message);
            return 1;
        }
    }
}
