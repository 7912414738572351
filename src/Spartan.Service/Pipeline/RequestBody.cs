using System.Buffers;
using System.IO.Pipelines;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Pipeline;

/// <summary>
/// The bytes of a request. Its size decides the lane that it starts in. A small body is awaited before it takes a worker, so that
/// a slow sender holds none; a larger one is read only once it has a place, so that uploads are bounded like any other work.
/// </summary>
internal sealed class RequestBody(HttpRequest request, Settings settings) : IDisposable
{
    private const int MaxSmallBytes = 1 << 17;

    // A body of up to this size may be short work. It is kept, to be read again, if it turns out to need the long lane.
    private const int MaxKeptBytes = 1 << 20;

    // A buffer grows as the bytes arrive, by this factor: an upload reserves at most so many times what it has sent.
    private const int Growth = 4;

    private byte[]? _kept;
    private IMemoryOwner<double>? _rented;
    private Memory<byte> _buffer;
    private int _length;
    private bool _isWhole;

    public bool IsEmpty => _length == 0;

    public async Task<Lane> ReadIfSmallAsync()
    {
        settings.Limits.RequireBodyBytes(request.ContentLength ?? 0);
        if (request.ContentLength > MaxSmallBytes)
            return request.ContentLength <= MaxKeptBytes ? Lane.Short : Lane.Long;
        while (!_isWhole && _length <= MaxSmallBytes)
            Append(await request.BodyReader.ReadAsync(request.HttpContext.RequestAborted), work: null);
        return _isWhole && _length <= MaxSmallBytes ? Lane.Light : Lane.Long;
    }

    /// <summary>Reads the rest, and gives bytes that belong to the work, which may overwrite them.</summary>
    public Memory<byte> Read(Work work)
    {
        using var stall = CancellationTokenSource.CreateLinkedTokenSource(work.Cancellation);
        while (!_isWhole)
        {
            stall.CancelAfter(TimeSpan.FromSeconds(settings.Queue.StallSeconds));
            Append(work.Turn.WaitForClient(request.BodyReader.ReadAsync(stall.Token)), work);
        }

        if (_rented is not null || IsEmpty)
            return _buffer[.._length];
        Memory<byte> copy = BytesOf(Rent(_length, work))[.._length];
        _buffer[.._length].CopyTo(copy);
        return copy;
    }

    public void Dispose() => ReturnKept();

    private static IMemoryOwner<double> Rent(long bytes, Work work) =>
        work.Hold(work.Memory.Rent((int)(bytes / sizeof(double)) + 1, "The request's body"));

    private static Memory<byte> BytesOf(IMemoryOwner<double> owner) => MemoryCast<double, byte>.Of(owner.Memory);

    private void Append(ReadResult arrived, Work? work)
    {
        try
        {
            long needed = _length + arrived.Buffer.Length;
            settings.Limits.RequireBodyBytes(needed);
            if (needed > _buffer.Length)
                Grow(needed, work);
            arrived.Buffer.CopyTo(_buffer.Span[_length..]);
            (_length, _isWhole) = ((int)needed, arrived.IsCompleted);
        }
        finally
        {
            request.BodyReader.AdvanceTo(arrived.Buffer.End);
        }
    }

    private void Grow(long needed, Work? work)
    {
        // The sizes are counted down from the announced length, so that the last is exact and all the copies add up to a third of it.
        long size = request.ContentLength ?? Math.Min(2 * needed, settings.Limits.MaxBodyBytes);
        while (size / Growth > needed)
            size = size / Growth + 1;

        byte[]? kept = work is null || size <= MaxKeptBytes ? ArrayPool<byte>.Shared.Rent((int)size) : null;
        IMemoryOwner<double>? rented = kept is null ? Rent(size, work!) : null;
        Memory<byte> larger = kept ?? BytesOf(rented!);
        _buffer[.._length].CopyTo(larger);
        ReturnKept();
        _rented?.Dispose();
        (_kept, _rented, _buffer) = (kept, rented, larger);
    }

    private void ReturnKept()
    {
        if (_kept is not null)
            ArrayPool<byte>.Shared.Return(_kept);
        _kept = null;
    }
}
