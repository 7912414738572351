using Microsoft.Net.Http.Headers;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;

namespace Spartan.Service.Pipeline;

/// <summary>Chooses the format that the path or the request names, and else the best that Accept allows (RFC 9110, 12.5.1).</summary>
internal static class FormatChoice
{
    public static Format Choose(ComputeRoute route, Request request)
    {
        if (request.Get(route.FormatParameter) is { } name)
            return route.Formats.First(format => format.Name == name || format.Extensions.Contains(name));

        // A format that Accept does not mention is a last resort, since many clients send a header that their user never saw.
        IList<MediaTypeHeaderValue> accept = request.Http.GetTypedHeaders().Accept;
        return route
            .Formats.Select(format => (Format: format, Range: RangeOf(format, accept)))
            .Where(offer => offer.Range?.Quality != 0)
            .OrderByDescending(offer => offer.Range is null ? 0 : offer.Range.Quality ?? 1)
            .ThenBy(offer => offer.Range?.MatchesAllSubTypes)
            .ThenBy(offer => offer.Range is null ? 0 : accept.IndexOf(offer.Range))
            .Select(offer => offer.Format)
            .FirstOrDefault()
            ?? throw new BadHttpRequestException(
                $"Accept refuses every format of this route: {string.Join(", ", route.Formats.Select(format => format.MediaType))}.",
                StatusCodes.Status406NotAcceptable
            );
    }

    /// <summary>The most specific range that holds the format, which is the one that counts.</summary>
    private static MediaTypeHeaderValue? RangeOf(Format format, IList<MediaTypeHeaderValue> accept) =>
        accept
            .Where(range => new MediaTypeHeaderValue(format.MediaType).IsSubsetOf(new MediaTypeHeaderValue(range.MediaType)))
            .MinBy(range => (range.MatchesAllTypes, range.MatchesAllSubTypes));
}
