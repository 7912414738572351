using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;

namespace Spartan.Service.Readers;

/// <summary>Finds a file's format from its content, and hands it to that format's reader.</summary>
internal static class FileContent
{
    // A zipped folder that was gzipped on its way is as deep as files come.
    private const int MaxWrappings = 2;

    // Text is told from an unknown binary format by this much of its start.
    private const int SampleBytes = 4096;

    // One random byte in nine is a control character, and numbers in binary have more.
    private const int TextBytesPerControl = 32;

    /// <summary>
    /// Gives a <see cref="DelimitedText"/>, a <see cref="JsonSlice"/>, a <see cref="FeatureLayer"/> or a <see cref="Raster"/>.
    /// The last two read the file as they are used, so they may refuse it then, and are valid only as long as the work and the upload.
    /// </summary>
    public static object Open(
        Upload file,
        string path,
        Func<string?> sheet,
        LimitSettings limits,
        Work work,
        string sheetParameter = FileRequest.UsualSheetParameter
    ) => Open(file, new FileRequest(path, sheet, limits, work) { SheetParameter = sheetParameter }, wrappings: 0);

    /// <summary>Whether the bytes start with the signature of a format that is not text, be it read or refused.</summary>
    public static bool IsBinary(ReadOnlySpan<byte> bytes) =>
        Gzip.Starts(bytes)
        || ZipFiles.Starts(bytes)
        || TiffDirectory.Starts(bytes)
        || UploadedDatabase.Starts(bytes)
        || ForeignFormats.OfBinary(bytes) is not null;

    private static object Open(Upload file, FileRequest request, int wrappings)
    {
        if (wrappings > MaxWrappings)
            throw request.Refuse("is an archive within archives: unpack it, and send the file that it holds");
        ReadOnlySpan<byte> bytes = file.Bytes.Span;
        if (Gzip.Starts(bytes))
            return Open(file with { Bytes = Gzip.Unpack(file.Bytes, request.Path, request.Limits, request.Work) }, request, wrappings + 1);
        if (ZipFiles.Starts(bytes))
            return ZipContent.Open(file.Bytes, request, inner => Open(file with { Bytes = inner }, request, wrappings + 1));
        if (TiffDirectory.Starts(bytes))
            return GeoTiffReader.Open(file.Bytes, request);
        if (UploadedDatabase.Starts(bytes))
            return GeoPackageReader.Open(file.Bytes, request);
        return ForeignFormats.OfBinary(bytes) is { } foreign ? throw request.Refuse(foreign) : OpenText(file, request);
    }

    private static object OpenText(Upload file, FileRequest request)
    {
        Memory<byte> utf8 = TextDecoder.ToUtf8(file.Bytes, file.Charset, request.Work);
        if (!LooksLikeText(utf8.Span[..Math.Min(utf8.Length, SampleBytes)]))
            throw request.Refuse(ForeignFormats.Unknown);
        if (JsonText.Starts(utf8.Span))
            return JsonText.Parse(utf8, request.Path, request.Work.Cancellation);
        if (ForeignFormats.OfText(utf8.Span.TrimStart(JsonText.Blanks)) is { } foreign)
            throw request.Refuse(foreign);
        return AsciiGridReader.TryOpen(utf8, request) ?? (object)new DelimitedText(utf8);
    }

    private static bool LooksLikeText(ReadOnlySpan<byte> sample)
    {
        int controls = 0;
        foreach (byte character in sample)
            controls += character < ' ' && !char.IsWhiteSpace((char)character) ? 1 : 0;
        // However short it is, a file from DOS may end with one.
        return controls <= Math.Max(1, sample.Length / TextBytesPerControl);
    }
}
