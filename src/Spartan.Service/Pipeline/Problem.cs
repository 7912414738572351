using Microsoft.AspNetCore.Mvc;
using Microsoft.AspNetCore.WebUtilities;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Queue;

namespace Spartan.Service.Pipeline;

/// <summary>An error as RFC 9457 problem details, and the one place that gives each failure its status.</summary>
internal sealed record Problem(int Status, string Detail, string? ExtensionName = null, object? Extension = null)
{
    public static Problem Unauthorized { get; } =
        new(401, "This service needs an API key, in the X-API-Key header or as apiKey in the query.");

    private string? ContentRange { get; init; }

    /// <summary>The problem that a failure stands for, or null if it is a fault of ours.</summary>
    public static Problem? Of(Exception failure) =>
        failure switch
        {
            InvalidInputException invalid => new(
                400,
                invalid.Message,
                "errors",
                invalid
                    .Errors.GroupBy(error => error.Path)
                    .ToDictionary(group => group.Key, group => group.Select(error => $"{error.Path} {error.Problem}.").ToArray())
            ),
            InvalidArgumentException invalid => Of(new InvalidInputException(invalid.ParamName!, invalid.Problem)),
            BadHttpRequestException unreadable => new(unreadable.StatusCode, unreadable.Message),
            LimitExceededException limit => new(413, limit.Message, "limit", limit.Limit),
            RangeNotSatisfiableException range => new(416, range.Message) { ContentRange = $"bytes */{range.Length}" },
            NotComputableException => new(422, failure.Message),
            BusyException => new(503, failure.Message),
            OutOfMemoryException => new(503, "The service is short of memory. Try again shortly."),
            _ => null,
        };

    /// <summary>The problem for a status that the router has set without a body.</summary>
    public static Problem ForStatus(HttpContext context) =>
        new(
            context.Response.StatusCode,
            context.Response.StatusCode == 405
                ? $"This route takes {context.Response.Headers.Allow}."
                : "There is no such route. /swagger lists them."
        );

    public Task WriteAsync(HttpContext context)
    {
        HttpResponse response = context.Response;
        foreach (string header in (string[])[.. SpartanHeaders.All, "ETag", "Cache-Control", "Content-Length", "Accept-Ranges"])
            response.Headers.Remove(header);
        response.StatusCode = Status;
        response.Headers.ContentRange = ContentRange;
        if (Status == 503)
            response.Headers.RetryAfter = "1";
        if (Status == 401)
            response.Headers.WWWAuthenticate = "Bearer";
        var details = new ProblemDetails
        {
            Type = "about:blank",
            Title = ReasonPhrases.GetReasonPhrase(Status),
            Status = Status,
            Detail = Detail,
        };
        if (ExtensionName is not null)
            details.Extensions[ExtensionName] = Extension;
        return response.WriteAsJsonAsync(details, options: null, "application/problem+json");
    }
}
