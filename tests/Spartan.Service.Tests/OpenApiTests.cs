using System.Text.Json;
using Json.Schema;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests;

public class OpenApiTests
{
    [Fact]
    public async Task The_committed_document_is_current()
    {
        string served = (await Shared.Get("/swagger/v1/swagger.json")).Ok().Text + "\n",
            path = PathOf("docs/openapi.json");
        if (Environment.GetEnvironmentVariable("SPARTAN_UPDATE_OPENAPI") == "1")
            await File.WriteAllTextAsync(path, served);
        Assert.True(
            served.ReplaceLineEndings() == (await File.ReadAllTextAsync(path)).ReplaceLineEndings(),
            "Run the tests with SPARTAN_UPDATE_OPENAPI=1."
        );
    }

    [Fact]
    public async Task Every_example_works_as_the_Swagger_page_sends_it_and_fits_its_schemas()
    {
        JsonNode document = (await Shared.Get("/swagger/v1/swagger.json")).Json;
        Assert.All(Routes.All, route => Assert.NotNull(document["paths"]![route.Path]));
        foreach ((string path, JsonNode? operations) in document["paths"]!.AsObject())
        {
            foreach ((string method, JsonNode? operation) in operations!.AsObject())
            {
                JsonNode? body = operation!["requestBody"]?["content"]!["application/json"];
                Reply reply =
                    method == "get"
                        ? await Shared.Get(UrlOf(path, operation))
                        : await Shared.Upload(path, body!["example"]!.ToJsonString(), "application/json");
                Assert.DoesNotContain("no effect", reply.Ok().Headers.GetValueOrDefault("Spartan-Warnings", reply.Text));
                if (body is not null)
                {
                    Assert.True(Fits(document, body["schema"]!, body["example"]!), path);
                    Assert.False(Fits(document, body["schema"]!, JsonNode.Parse("""{"model": {"type": 1}}""")!), path);
                }

                if (reply.Headers["Content-Type"].StartsWith("application/json", StringComparison.Ordinal))
                {
                    Assert.True(
                        Fits(document, operation["responses"]!["200"]!["content"]!["application/json"]!["schema"]!, reply.Json),
                        path
                    );
                }
            }
        }
    }

    private static string UrlOf(string path, JsonNode operation) =>
        (operation["parameters"]?.AsArray() ?? [])
            .Where(parameter => parameter!["example"] is not null)
            .Aggregate(path + "?", (url, parameter) =>
                (string?)parameter!["in"] == "path"
                    ? url.Replace($"{{{parameter["name"]}}}", $"{parameter["example"]}")
                    : $"{url}&{parameter["name"]}={Uri.EscapeDataString($"{parameter["example"]}")}"
            );

    private static bool Fits(JsonNode document, JsonNode schema, JsonNode value)
    {
        JsonNode whole = schema.DeepClone();
        whole["$defs"] = document["components"]!["schemas"]!.DeepClone();
        // OpenAPI 3.0's one keyword of its own here only widens a type.
        string text = whole.ToJsonString().Replace("#/components/schemas", "#/$defs").Replace(",\"nullable\":true", "");
        return JsonSchema.FromText(text).Evaluate(JsonSerializer.SerializeToElement(value)).IsValid;
    }
}
