using System.Buffers;
using System.Text;
using Spartan.Service.Queue;

namespace Spartan.Service.Formats;

/// <summary>
/// The response as encoders write it. On a worker it blocks until the client has taken what was written, so memory stays flat
/// and a stalled reader is dropped. Elsewhere answers are small, and it only buffers.
/// </summary>
internal sealed class ResponseBody(HttpResponse response, Work work, TimeSpan stallLimit) : IBufferWriter<byte>, IDisposable
{
    private const int FlushEvery = 1 << 19;

    private readonly CancellationTokenSource _stall = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
    private int _unflushed;

    /// <summary>These can be set until the first byte is written.</summary>
    public IHeaderDictionary Headers => response.Headers;

    public Work Work => work;

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        // Until the response has started, Kestrel would keep a second copy of everything.
        if (!response.HasStarted)
            response.StartAsync(work.Cancellation).GetAwaiter().GetResult();
        return response.BodyWriter.GetMemory(sizeHint);
    }

    public void Advance(int count)
    {
        response.BodyWriter.Advance(count);
        if ((_unflushed += count) >= FlushEvery)
            Flush();
    }

    public void Write(string text) => Encoding.UTF8.GetBytes(text, this);

    public void Flush()
    {
        if (!work.IsQueued)
            return;
        _unflushed = 0;
        _stall.CancelAfter(stallLimit);
        if (response.BodyWriter.FlushAsync(_stall.Token).AsTask().GetAwaiter().GetResult().IsCompleted)
            throw new OperationCanceledException();
        _stall.CancelAfter(Timeout.InfiniteTimeSpan);
        work.Cancellation.ThrowIfCancellationRequested();
    }

    public void Dispose() => _stall.Dispose();
}
