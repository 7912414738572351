using System.IO.Compression;
using System.IO.Hashing;
using System.Text;

namespace Spartan.Service.Readers;

/// <summary>The files of a zip. All that is unpacked from it counts against one limit, and is held to its checksum.</summary>
internal sealed class ZipFiles
{
    private const string What = "the zip archive";

    // An entry's objects take under a kilobyte. Its name, comment and extra field, of up to 64 kB each, are kept in a few forms.
    private const int BytesPerEntry = 1024,
        MaxEntryTextBytes = 3 << 16,
        CopiesOfText = 5;

    // The longest reference systems in WKT are a few kilobytes.
    private const int MaxNoteBytes = 1 << 16;

    private readonly ReadOnlyMemory<byte> _bytes;
    private readonly FileRequest _request;
    private readonly UploadStream _source;
    private readonly Dictionary<string, ZipArchiveEntry> _entries = new(StringComparer.OrdinalIgnoreCase);
    private double _unpackedBytes;

    public ZipFiles(ReadOnlyMemory<byte> bytes, FileRequest request)
    {
        (_bytes, _request, _source) = (bytes, request, new UploadStream(bytes, request.Work.Cancellation));
        double entries = bytes.Span.Count("PK\x01\x02"u8);
        request.Work.Memory.Reserve(
            entries * BytesPerEntry + CopiesOfText * Math.Min(bytes.Length, entries * MaxEntryTextBytes),
            "Listing the zip archive"
        );
        foreach (ZipArchiveEntry entry in request.Work.Hold(new ZipArchive(_source)).Entries)
        {
            request.Poll();
            // As when it is unpacked to a folder, a later file replaces an earlier one of the same name.
            _entries[entry.FullName.Replace('\\', '/')] = entry;
        }
    }

    public IEnumerable<string> Names => _entries.Keys;

    /// <summary>A zip starts with its first file, or with its end if it has none.</summary>
    public static bool Starts(ReadOnlySpan<byte> bytes) => bytes.StartsWith("PK\x03\x04"u8) || bytes.StartsWith("PK\x05\x06"u8);

    public bool Has(string name) => _entries.ContainsKey(name);

    /// <summary>A file as a stream, which is checked when its end is read.</summary>
    public Stream Open(string name)
    {
        ZipArchiveEntry entry = _entries.GetValueOrDefault(name) ?? throw new InvalidDataException();
        if (entry.IsEncrypted)
            throw _request.Refuse("is a zip archive with a password: pack it again without one");
        try
        {
            return new CheckedStream(this, entry, entry.Open(), _source.Position);
        }
        catch (InvalidDataException)
        {
            throw _request.Refuse("is a zip archive that is damaged, or packed by another method than Deflate: pack it again with zip");
        }
    }

    public byte[] Unpack(string name)
    {
        using Stream stream = Open(name);
        Unpacking.RequireSize(_unpackedBytes + _entries[name].Length, What, _request);
        byte[] bytes = _request.Work.Allocate<byte>(checked((int)_entries[name].Length), "Unpacking the zip archive");
        return Unpacking.Fill(stream, bytes, _request) == bytes.Length && stream.ReadByte() < 0 ? bytes : throw new InvalidDataException();
    }

    /// <summary>The text of a short file, such as a .prj, or null if there is no such file.</summary>
    public string? ReadNote(string name) =>
        !Has(name) ? null
        : _entries[name].Length > MaxNoteBytes ? throw new InvalidDataException()
        : Encoding.UTF8.GetString(TextDecoder.ToUtf8(Unpack(name), null, _request.Work).Span).TrimEnd('\0');

    /// <summary>
    /// <see cref="ZipArchive"/> stops at the size that a file claims, so one that understates it shows only by its checksum. If
    /// the true size is past the limit, packing it again would not help, and the limit is what to report.
    /// </summary>
    private void RequireTrueSize(long start)
    {
        using var whole = new DeflateStream(
            new UploadStream(_bytes[checked((int)start)..], _request.Work.Cancellation),
            CompressionMode.Decompress
        );
        Unpacking.Measure(whole, What, _request);
    }

    private sealed class CheckedStream(ZipFiles zip, ZipArchiveEntry entry, Stream content, long start) : ReadOnlyStream
    {
        private readonly Crc32 _checksum = new();

        public override int Read(Span<byte> buffer)
        {
            zip._request.Poll();
            int count = content.Read(buffer);
            _checksum.Append(buffer[..count]);
            Unpacking.RequireSize(zip._unpackedBytes += count, What, zip._request);
            if (count > 0 || buffer.IsEmpty || _checksum.GetCurrentHashAsUInt32() == entry.Crc32)
                return count;
            zip.RequireTrueSize(start);
            throw new InvalidDataException();
        }

        protected override void Dispose(bool disposing)
        {
            content.Dispose();
            base.Dispose(disposing);
        }
    }
}
