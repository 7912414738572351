using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.Options;
using Spartan.Service.Configuration;
using Spartan.Service.Features;
using Spartan.Service.Pipeline;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

public class HostingTests
{
    [Fact]
    public async Task Keys_guard_every_computing_route_and_nothing_else()
    {
        using var service = new Service(onSocket: false, "ApiKeys:0=first", "ApiKeys:1=second");
        foreach (ComputeRoute route in Routes.All)
            (await service.Send(new HttpRequestMessage(HttpMethod.Parse(route.Methods[0]), route.Path + "?apiKey=firs"))).Refused(401);
        foreach (string open in (string[])["/", "/health/live", "/v1/limits", "/v1/models", "/swagger/index.html"])
            (await service.Get(open)).Ok();

        (await service.Get($"/v1/integral-range?{Query}", ("X-API-Key", "first"))).Ok();
        (await service.Get($"/v1/integral-range?{Query}", ("Authorization", "Bearer second"))).Ok();
        string tiles = (string)(await service.Get($"/v1/tiles/tilejson.json?{Query}&seed=1&apiKey=second")).Json["tiles"]![0]!;
        Assert.StartsWith("private", (await service.Get(tiles.Replace("{z}/{x}/{y}", "0/0/0"))).Ok().Headers["Cache-Control"]);
    }

    [Fact]
    public async Task Only_configured_origins_may_read_answers_and_their_headers()
    {
        using var service = new Service(onSocket: false, "CorsOrigins=https://a.example.org, https://b.example.org");
        foreach (string url in (string[])[$"/v1/fields?{Query}&nx=2&ny=2", "/v1/fields"])
        {
            Reply allowed = await service.Get(url, ("Origin", "https://b.example.org"));
            Assert.Equal("https://b.example.org", allowed.Headers["Access-Control-Allow-Origin"]);
            Assert.Contains("Spartan-Covariance-Error", allowed.Headers["Access-Control-Expose-Headers"]);
            Assert.DoesNotContain(
                "Access-Control-Allow-Origin",
                (await service.Get(url, ("Origin", "https://c.example.org"))).Headers.Keys
            );
        }
    }

    [Theory]
    [InlineData("Queue:Workers", "0", "Spartan:Queue:Workers")]
    [InlineData("Queue:Capacity", "2,000", "Spartan:Queue:Capacity must be a whole number")]
    [InlineData("Queue:CacheMb", "2GB", "Spartan:Queue:CacheMb must be a whole number")]
    [InlineData("Queue:StallSeconds", "1,5", "Spartan:Queue:StallSeconds must be a number")]
    [InlineData("Queue:Worker", "2", "Spartan:Queue:Worker is not a setting. The settings are Queue:Workers, Queue:Capacity,")]
    [InlineData("ApiKey", "secret", "Spartan:ApiKey is not a setting")]
    [InlineData("ApiKey", "secret", ", ApiKeys, ")]
    [InlineData("CorsOrigins", "https://a.example.org/", "no path")]
    [InlineData("TrustedProxies", "proxy", "10.0.0.0/8")]
    public void A_bad_setting_is_named(string name, string value, string words)
    {
        IConfigurationRoot configuration = new ConfigurationBuilder().AddInMemoryCollection([new($"Spartan:{name}", value)]).Build();
        string message = Assert.Throws<OptionsValidationException>(() => SettingsSetup.Read(configuration.GetSection("Spartan"))).Message;
        Assert.Contains(words, message);
        Assert.DoesNotContain("secret", message);
    }
}
