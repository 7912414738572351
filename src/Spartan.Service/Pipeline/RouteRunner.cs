using Spartan.Service.Configuration;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Pipeline;

/// <summary>
/// The one way that a computing request goes. The thread that serves its connection only checks the key and moves bytes. A worker
/// does the rest, within the queue's guards: it checks the arguments, reads the tables, estimates the cost, computes and encodes.
/// If the cost belongs in a slower lane, or proves to, the worker lets go of everything, and the request starts again there.
/// </summary>
internal sealed class RouteRunner(Settings settings, WorkQueue queue, QueueMetrics metrics, ApiKeys keys, DataFolder folder)
{
    // What the quick lanes take. The time is well within the lane's turn, and the answer is small, since a worker waits for its
    // client to read it: a light one fits in a connection's buffers, and a short one is at most a field of 1024².
    private static readonly (double Seconds, double Values) MaxLight = (0.01, 1 << 14),
        MaxShort = (0.2, 1 << 20);

    // An estimate must pass the time limit by this factor to be refused, which leaves room for a faster processor than it assumes.
    private const double RefusalMargin = 1.5;

    // Rightly judged work takes under this many times its core-seconds, even in a crowded lane. Only slower work is ever evicted.
    private const double CrowdedSlowdown = 10;

    // A small body can unpack to a large table, or ask for a mask on a large grid. What reading it reserves shows that, for each lane.
    private static readonly long[] MaxReadingBytes = [8 << 20, 64 << 20, long.MaxValue];

    // Reading that takes longer than this is not light or short work, whatever it reserves.
    private static readonly TimeSpan ReadingPatience = TimeSpan.FromSeconds(1);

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
        Lane first = await body.ReadIfSmallAsync();
        await queue.ServeAsync(first, (lane, work) => Serve(route, context, body, lane, work), context.RequestAborted);
    }

    /// <summary>Answers the request, or gives the slower lane that it needs.</summary>
    private Lane? Serve(ComputeRoute route, HttpContext context, RequestBody body, Lane lane, Work work)
    {
        Memory<byte> sent = body.Read(work);
        if (
            work.TryWithin(MaxReadingBytes[(int)lane], ReadingPatience, () => Prepare(route, context.Request, sent, work))
            is not var (request, format, encode, job)
        )
        {
            return lane + 1;
        }

        Caching.SetHeaders(request, route, format, isKnownByUrl: body.IsEmpty && job.IsRepeatable, keys.AreRequired);
        if (Caching.IsNotModified(context))
        {
            context.Response.StatusCode = StatusCodes.Status304NotModified;
            Caching.SetVary(route, context.Response);
            return null;
        }

        if (LaneFor(job, format) is var needed && needed > lane)
            return needed;

        if (work.Turn.RunEvictable(job.Run, patience: TimeSpan.FromSeconds(CrowdedSlowdown * job.Cost.CoreSeconds)) is not { } answer)
            return lane + 1;
        answer.Warnings.InsertRange(0, [.. request.Warnings, .. request.Arguments.UnusedWarnings()]);
        context.Response.ContentType = format.ContentType;
        Caching.SetVary(route, context.Response);
        SpartanHeaders.Write(answer, format, context.Response.Headers);
        bool allowsRanges = job.IsRepeatable && !HttpMethods.IsPost(context.Request.Method);
        using var output = new ResponseBody(context.Response, work, TimeSpan.FromSeconds(settings.Queue.StallSeconds), allowsRanges);
        output.Send(answer, encode);
        return null;
    }

    private Prepared Prepare(ComputeRoute route, HttpRequest http, Memory<byte> body, Work work)
    {
        LimitSettings limits = settings.Limits;
        var request = new Request(
            RequestReader.Read(route, http, body, limits, work),
            limits,
            work,
            http,
            new NamedDatasets(folder, queue.Cache, limits, work)
        );
        Format format = FormatChoice.Choose(route, request);
        return new Prepared(request, format, format.Bind(request), route.Prepare(request, format));
    }

    /// <summary>The quickest lane that a job belongs in. One that cannot finish within the time limit is refused.</summary>
    private Lane LaneFor(Job job, Format format)
    {
        Cost cost =
            job.Cost + Cost.OnOneCore(job.Values * format.SecondsPerValue, "Ask for fewer values, or for a binary format such as npy.");
        double limit = settings.Queue.TimeLimitSeconds;
        if (cost.Seconds > RefusalMargin * limit)
        {
            double seconds = Math.Round(cost.Seconds, cost.Seconds < 10 ? 1 : 0);
            throw new NotComputableException($"This would take about {seconds} s, and timeLimitSeconds is {limit}. {cost.Remedy}");
        }

        bool IsWithin((double Seconds, double Values) maximum) => cost.Seconds <= maximum.Seconds && job.Values <= maximum.Values;
        return job.CanBeLight && IsWithin(MaxLight) ? Lane.Light
            : IsWithin(MaxShort) ? Lane.Short
            : Lane.Long;
    }

    private sealed record Prepared(Request Request, Format Format, Encoder Encode, Job Job);
}
