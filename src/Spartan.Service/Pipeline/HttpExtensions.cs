namespace Spartan.Service.Pipeline;

internal static class HttpExtensions
{
    private static readonly object CutMark = new();

    /// <summary>Breaks the connection, which alone tells a client that an answer is not whole.</summary>
    public static void Cut(this HttpContext context)
    {
        context.Items[CutMark] = true;
        context.Abort();
    }

    public static bool WasCut(this HttpContext context) => context.Items.ContainsKey(CutMark);

    /// <summary>Maps a route that computes nothing. The server leaves out the body for HEAD.</summary>
    public static RouteHandlerBuilder MapGetAndHead(this IEndpointRouteBuilder routes, string path, Delegate handler)
    {
        routes.MapMethods(path, [HttpMethods.Head], handler).ExcludeFromDescription();
        return routes.MapGet(path, handler);
    }
}
