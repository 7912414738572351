namespace Spartan.Service.Readers;

/// <summary>Gives an XML reader enough bytes for any one tag or text of a real workbook, and no more until it has finished that.</summary>
internal sealed class RationedStream(Stream content) : ReadOnlyStream
{
    // Excel allows a cell 32,767 characters, and an escaped one takes up to ten bytes.
    private const int RationBytes = 1 << 19;

    private int _left = RationBytes;

    public void Renew() => _left = RationBytes;

    public override int Read(Span<byte> buffer)
    {
        int count = content.Read(buffer);
        return (_left -= count) >= 0 ? count : throw new InvalidDataException();
    }

    protected override void Dispose(bool disposing)
    {
        content.Dispose();
        base.Dispose(disposing);
    }
}
