namespace Spartan.Service.Readers;

/// <summary>Bytes as a stream, without a copy. Every read polls the token, so a library that reads it can be cancelled.</summary>
internal sealed class UploadStream(ReadOnlyMemory<byte> bytes, CancellationToken cancellation) : ReadOnlyStream
{
    /// <summary>More bytes, which follow the others.</summary>
    public ReadOnlyMemory<byte> Suffix { get; init; }

    public override bool CanSeek => true;

    public override long Length => bytes.Length + Suffix.Length;

    public override int Read(Span<byte> buffer)
    {
        cancellation.ThrowIfCancellationRequested();
        int at = checked((int)Math.Min(Position, Length));
        ReadOnlySpan<byte> rest = at < bytes.Length ? bytes.Span[at..] : Suffix.Span[(at - bytes.Length)..];
        int count = Math.Min(rest.Length, buffer.Length);
        rest[..count].CopyTo(buffer);
        Position += count;
        return count;
    }

    public override long Seek(long offset, SeekOrigin origin) =>
        Position = origin switch
        {
            SeekOrigin.Begin => offset,
            SeekOrigin.Current => Position + offset,
            _ => Length + offset,
        };
}
