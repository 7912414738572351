using System.Buffers;
using System.IO.Pipelines;
using Spartan.Numerics;
using Spartan.Service.Hosting;
using Spartan.Service.Queue;

namespace Spartan.Service.Requests;

/// <summary>
/// The bytes of a request, in one pooled buffer. A small body is read at once; a large one waits for its place in the queue.
/// </summary>
internal sealed class RequestBody(HttpRequest request, Settings settings) : MemoryManager<byte>
{
    private const int SmallBytes = 1 << 17;

    private Scratch? _buffer;
    private int _length;

    public async Task<bool> TryReadSmallAsync()
    {
        RequireWithinLimit(request.ContentLength ?? 0);
        if (request.ContentLength > SmallBytes)
            return false;
        while (_length <= SmallBytes)
        {
            if (Append(await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted), null))
                return true;
        }

        return false;
    }

    public void ReadLarge(Work work)
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        do stall.CancelAfter(TimeSpan.FromSeconds(settings.Queue.StallSeconds));
        while (!Append(request.BodyReader.ReadAsync(stall.Token).AsTask().GetAwaiter().GetResult(), work.Memory));
    }

    public override unsafe Span<byte> GetSpan() => _buffer is null ? [] : new Span<byte>(_buffer.Pointer, _length);

    public override unsafe MemoryHandle Pin(int elementIndex = 0) => new((byte*)_buffer!.Pointer + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) => _buffer?.Dispose();

    private void RequireWithinLimit(long bytes) =>
        Request.RequireWithin(
            bytes,
            settings.Limits.MaxBodyBytes,
            "maxBodyBytes",
            "The body's size in bytes",
            "Split the request, or send it as binary or CSV."
        );

    /// <summary>Takes what has arrived, and tells whether that was the end.</summary>
    private unsafe bool Append(ReadResult arrived, MemoryBudget? memory)
    {
        try
        {
            long needed = _length + arrived.Buffer.Length,
                room = 8 * (_buffer?.Length ?? 0);
            RequireWithinLimit(needed);
            if (needed > room)
            {
                long size = request.ContentLength ?? Math.Min(2 * needed, settings.Limits.MaxBodyBytes);
                memory?.Reserve(size, "The request's body");
                var larger = new Scratch(size / 8 + 1);
                GetSpan().CopyTo(new Span<byte>(larger.Pointer, _length));
                _buffer?.Dispose();
                _buffer = larger;
            }

            int start = _length;
            _length = (int)needed;
            arrived.Buffer.CopyTo(GetSpan()[start..]);
            return arrived.IsCompleted;
        }
        finally
        {
            request.BodyReader.AdvanceTo(arrived.Buffer.End);
        }
    }
}
