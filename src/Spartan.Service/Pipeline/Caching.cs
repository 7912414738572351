using System.Security.Cryptography;
using System.Text;
using Microsoft.Net.Http.Headers;
using Spartan.Service.Configuration;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;

namespace Spartan.Service.Pipeline;

/// <summary>Tells caches what they may keep. They know an answer by its URL, so one that depends on more must not be kept.</summary>
internal static class Caching
{
    private const int SecondsInYear = 365 * 24 * 3600;

    public static void SetHeaders(Request request, ComputeRoute route, Format format, bool isKnownByUrl, bool needsKey)
    {
        IHeaderDictionary headers = request.Http.HttpContext.Response.Headers;
        (string audience, string version) = (needsKey ? "private" : "public", request.Datasets.Version);
        if (HttpMethods.IsPost(request.Http.Method))
            return;
        if (!isKnownByUrl)
        {
            headers.CacheControl = "no-store";
        }
        else if (version.Length > 0)
        {
            // A file can change at any time, so a cache must ask each time. The format may have come from Accept.
            headers.ETag = EntityTagOf(request.Http, $" {format.Name} {version}");
            headers.CacheControl = $"{audience}, no-cache";
            // Our nginx keeps tiles whatever Cache-Control says. This time, one second after 1970 began, has passed, so it asks too.
            headers["X-Accel-Expires"] = "@1";
        }
        else if (route.IsImmutable)
        {
            headers.ETag = EntityTagOf(request.Http, "");
            headers.CacheControl = $"{audience}, max-age={SecondsInYear}, immutable";
        }
    }

    /// <summary>Says that Accept may choose the format. A 304 must say so too, since a cache takes its headers over those it has kept.</summary>
    public static void SetVary(ComputeRoute route, HttpResponse response)
    {
        if (!route.HasExtension)
            response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
    }

    /// <summary>Whether the client says that it has the answer whose tag has been set.</summary>
    public static bool IsNotModified(HttpContext context) =>
        context.Response.Headers.ETag is [string own]
        && context.Request.GetTypedHeaders().IfNoneMatch.Any(tag => tag.Tag == own || tag.Equals(EntityTagHeaderValue.Any));

    /// <summary>The tag comes from the URL and what else the answer depends on, so it is known before any work.</summary>
    private static string EntityTagOf(HttpRequest http, string besides)
    {
        var query = QueryString.Create(
            http.Query.Where(pair => !ApiKeys.IsKey(pair.Key)).OrderBy(pair => pair.Key, StringComparer.OrdinalIgnoreCase)
        );
        byte[] digest = SHA256.HashData(
            Encoding.UTF8.GetBytes($"{typeof(Caching).Assembly.GetName().Version} {http.Path}{query}{besides}")
        );
        return $"\"{Convert.ToHexStringLower(digest, 0, 16)}\"";
    }
}
