using Microsoft.Net.Http.Headers;

namespace Spartan.Service.Formats;

/// <summary>The Range header, by section 14 of RFC 9110.</summary>
internal static class ByteRange
{
    /// <summary>
    /// The first byte asked for and the one after the last, or null for the whole answer. A server may always give the whole, and
    /// this one does for several ranges at once, for a malformed header, and when If-Range names another version.
    /// </summary>
    public static (long Start, long End)? Requested(HttpRequest request, string? entityTag, long length)
    {
        if (!HttpMethods.IsGet(request.Method) || (request.Headers.IfRange.Count > 0 && request.Headers.IfRange != entityTag))
            return null;
        if (
            request.GetTypedHeaders().Range is not { Ranges.Count: 1 } header
            || !header.Unit.Equals("bytes", StringComparison.OrdinalIgnoreCase)
        )
        {
            return null;
        }

        RangeItemHeaderValue range = header.Ranges.Single();
        (long start, long end) = range.From is { } first
            ? (first, Math.Min(range.To ?? long.MaxValue, length - 1) + 1)
            : (Math.Max(0, length - range.To!.Value), length);
        return start < end ? (start, end) : throw new RangeNotSatisfiableException(length);
    }
}

/// <summary>A Range header asks only for bytes that the answer does not have.</summary>
internal sealed class RangeNotSatisfiableException(long length) : Exception($"The Range holds none of the answer's {length} bytes.")
{
    public long Length => length;
}
