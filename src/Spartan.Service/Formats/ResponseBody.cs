using System.Buffers;
using System.Text;
using Microsoft.Net.Http.Headers;
using Spartan.Service.Queue;

namespace Spartan.Service.Formats;

/// <summary>
/// The response as encoders write it. It blocks until the client has taken what was written, so memory stays flat and a stalled
/// reader is dropped. An encoder always writes the whole answer: for HEAD or a Range, this keeps the part that was asked for, and
/// then stops the encoder.
/// </summary>
/// <param name="response">Where the bytes go.</param>
/// <param name="work">The request's guards.</param>
/// <param name="stallLimit">How long the client may take over each piece.</param>
/// <param name="allowsRanges">Whether asking again gives the same bytes, so that parts of two answers fit together.</param>
internal sealed class ResponseBody(HttpResponse response, Work work, TimeSpan stallLimit, bool allowsRanges)
    : IBufferWriter<byte>,
        IDisposable
{
    private const int FlushEvery = 1 << 19;

    private readonly CancellationTokenSource _stall = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
    private Memory<byte> _offered;
    private int _unflushed;

    // The position in the whole answer, and the part of the answer that is sent.
    private long _position,
        _start,
        _end = long.MaxValue;

    /// <summary>These can be set until the first byte is written.</summary>
    public IHeaderDictionary Headers => response.Headers;

    public Work Work => work;

    private HttpRequest Request => response.HttpContext.Request;

    public void Send(Answer answer, Encoder encode)
    {
        try
        {
            encode(answer, this);
        }
        catch (EnoughWrittenException)
        {
            // The rest of the answer was not asked for.
        }

        Flush();
    }

    /// <summary>Tells the length of the whole answer, before its first byte. Only then can a part of it be asked for.</summary>
    public void SetLength(long length)
    {
        response.ContentLength = length;
        if (!allowsRanges)
            return;
        Headers.AcceptRanges = "bytes";
        if (ByteRange.Requested(Request, Headers.ETag, length) is not var (start, end))
            return;
        (_start, _end) = (start, end);
        (response.StatusCode, response.ContentLength) = (StatusCodes.Status206PartialContent, end - start);
        Headers.ContentRange = new ContentRangeHeaderValue(start, end - 1, length).ToString();
    }

    /// <summary>Passes over the next bytes if none of them will be sent, so that they need not be computed.</summary>
    public bool TrySkip(long count)
    {
        StopIfEnough();
        if (_position + count > _start)
            return false;
        _position += count;
        return true;
    }

    public Span<byte> GetSpan(int sizeHint = 0) => GetMemory(sizeHint).Span;

    public Memory<byte> GetMemory(int sizeHint = 0)
    {
        StopIfEnough();
        // Until the response has started, Kestrel would keep a second copy of everything.
        if (!response.HasStarted)
            response.StartAsync(work.Cancellation).GetAwaiter().GetResult();
        return _offered = response.BodyWriter.GetMemory(sizeHint);
    }

    public void Advance(int count)
    {
        int from = (int)Math.Clamp(_start - _position, 0, count),
            to = (int)Math.Clamp(_end - _position, from, count);
        if (from > 0)
            _offered[from..to].CopyTo(_offered);
        _position += count;
        response.BodyWriter.Advance(to - from);
        if ((_unflushed += count) >= FlushEvery)
            Flush();
    }

    public void Write(string text) => Encoding.UTF8.GetBytes(text, this);

    public void Dispose() => _stall.Dispose();

    private void StopIfEnough()
    {
        if (_position >= _end || (_position == 0 && HttpMethods.IsHead(Request.Method)))
            throw new EnoughWrittenException();
    }

    private void Flush()
    {
        _unflushed = 0;
        _stall.CancelAfter(stallLimit);
        bool clientLeft = work.Turn.WaitForClient(response.BodyWriter.FlushAsync(_stall.Token)).IsCompleted;
        _stall.CancelAfter(Timeout.InfiniteTimeSpan);
        if (clientLeft)
            throw new OperationCanceledException();
        work.Cancellation.ThrowIfCancellationRequested();
    }

    private sealed class EnoughWrittenException : Exception;
}
