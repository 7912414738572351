using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;
using Spartan.Service.Configuration;

namespace Spartan.Service.Pipeline;

/// <summary>Tells caches what they may keep. They know an answer by its URL, so one that depends on more must not be kept.</summary>
internal static class Caching
{
    public static void SetHeaders(HttpContext context, ComputeRoute route, bool dependsOnUrlAlone, bool needsKey)
    {
        IHeaderDictionary headers = context.Response.Headers;
        if (route.IsImmutable)
        {
            headers.ETag = EntityTagOf(context.Request);
            headers.CacheControl = $"{(needsKey ? "private" : "public")}, max-age=31536000, immutable";
        }
        else if (!HttpMethods.IsPost(context.Request.Method) && !dependsOnUrlAlone)
        {
            headers.CacheControl = "no-store";
        }
    }

    /// <summary>Whether the client says that it has the answer whose tag has been set.</summary>
    public static bool IsNotModified(HttpContext context) =>
        context.Response.Headers.ETag is [string own]
        && context.Request.GetTypedHeaders().IfNoneMatch.Any(tag => tag.Tag == own || tag.Equals(EntityTagHeaderValue.Any));

    /// <summary>The tag comes from the URL, so it is known before any work.</summary>
    private static string EntityTagOf(HttpRequest http)
    {
        var query = QueryString.Create(
            http.Query.Where(pair => !ApiKeys.IsKey(pair.Key)).OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
        );
        byte[] digest = SHA256.HashData(Encoding.UTF8.GetBytes($"{typeof(Caching).Assembly.GetName().Version} {http.Path}{query}"));
        return $"\"{Convert.ToHexStringLower(digest, 0, 16)}\"";
    }
}
