using Microsoft.Net.Http.Headers;
using Spartan.Service.Formats;
using Spartan.Service.Hosting;
using Spartan.Service.Queue;

namespace Spartan.Service.Requests;

/// <summary>Takes every computing request the same way: read, bind and check, wait for admission, compute, encode.</summary>
internal sealed class RouteRunner(Settings settings, WorkQueue queue, QueueMetrics metrics, ApiKeys keys)
{
    public async Task RunAsync(ComputeRoute route, HttpContext context)
    {
        try
        {
            await (keys.Admit(context.Request) ? ServeAsync(route, context) : Problem.Unauthorized.WriteAsync(context));
        }
        catch (Exception failure) when (failure is OperationCanceledException or IOException and not BadHttpRequestException)
        {
            // The client left or stalled. The status is nginx's for that, and reaches only the log.
            if (!context.Response.HasStarted)
                context.Response.StatusCode = StatusCodes.Status499ClientClosedRequest;
            context.Cut();
        }
        catch (Exception failure) when (Problem.Of(failure) is { } problem)
        {
            if (failure is BusyException busy)
                metrics.Refused(busy.Reason);
            if (context.Response.HasStarted)
                context.Cut();
            else
                await problem.WriteAsync(context);
        }
    }

    private async Task ServeAsync(ComputeRoute route, HttpContext context)
    {
        using var body = new RequestBody(context.Request, settings);
        if (!await body.TryReadSmallAsync())
        {
            // A large body is read only once it has a place, so that uploads are bounded like any other work.
            await queue.RunAsync(
                work =>
                {
                    body.ReadLarge(work);
                    Prepare(route, context, body, work.Memory).Respond(work);
                },
                context.RequestAborted
            );
            return;
        }

        var memory = new MemoryBudget((long)settings.Queue.MemoryBudgetMb << 20);
        (bool isHeavy, Action<Work> respond) = Prepare(route, context, body, memory);
        if (isHeavy)
        {
            await queue.RunAsync(respond, context.RequestAborted);
            return;
        }

        using (var work = new Work(memory, isQueued: false, context.RequestAborted))
            respond(work);
        await context.Response.BodyWriter.FlushAsync(context.RequestAborted);
    }

    private (bool IsHeavy, Action<Work> Respond) Prepare(ComputeRoute route, HttpContext context, RequestBody body, MemoryBudget memory)
    {
        FieldSet fields = RequestReader.Read(route, context.Request, body, memory);
        var request = new Request(fields, Format.Choose(route, fields, context.Request), settings.Limits, context.Request);
        Job job = route.Bind(request);
        Encoder encode = request.Format.Bind(fields);
        request.Warnings.AddRange(fields.Unused().Select(path => $"{path} has no effect on this request."));
        if (job.ETag is not null)
        {
            context.Response.Headers.ETag = job.ETag;
            context.Response.Headers.CacheControl = $"{(keys.AreRequired ? "private" : "public")}, max-age=31536000, immutable";
            if (context.Request.GetTypedHeaders().IfNoneMatch.Any(tag => tag.Tag == job.ETag || tag.Equals(EntityTagHeaderValue.Any)))
                return (false, _ => context.Response.StatusCode = StatusCodes.Status304NotModified);
        }

        return (job.IsHeavy, Respond);

        void Respond(Work work)
        {
            Answer answer = job.Run(work);
            answer.Warnings.InsertRange(0, request.Warnings);
            using var output = new ResponseBody(context.Response, work, TimeSpan.FromSeconds(settings.Queue.StallSeconds));
            context.Response.ContentType = request.Format.ContentType;
            if (route.Formats.Length > 1 && !route.HasExtension)
                context.Response.Headers.Append(HeaderNames.Vary, HeaderNames.Accept);
            SpartanHeaders.Write(answer, context.Response.Headers, withWarnings: request.Format != JsonFormat.Json);
            encode(answer, output);
            output.Flush();
        }
    }
}
