using System.IO.Compression;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;
using Spartan.Service.Queue;
using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

/// <summary>Opens files as a request would. Those in Saved/ are written by save.py.</summary>
public abstract class FileTests : IDisposable
{
    private readonly Turn _turn = new();
    private readonly List<Work> _works = [];

    private protected LimitSettings Limits { get; } = new();

    protected MemoryBudget Memory { get; set; } = new(1 << 28);

    protected CancellationTokenSource Cancellation { get; } = new();

    public void Dispose()
    {
        _works.ForEach(work => work.Dispose());
        _turn.Dispose();
        Cancellation.Dispose();
        GC.SuppressFinalize(this);
    }

    protected static byte[] Utf8(string text) => Encoding.UTF8.GetBytes(text);

    protected static byte[] Zipped(params IEnumerable<(string Name, byte[] Bytes)> files)
    {
        var packed = new MemoryStream();
        using (var zip = new ZipArchive(packed, ZipArchiveMode.Create))
        {
            foreach ((string name, byte[] bytes) in files)
            {
                using Stream entry = zip.CreateEntry(name, CompressionLevel.Fastest).Open();
                entry.Write(bytes);
            }
        }

        return packed.ToArray();
    }

    protected static (string Name, byte[] Bytes)[] Unzipped(byte[] packed)
    {
        using var zip = new ZipArchive(new MemoryStream(packed));
        return [.. zip.Entries.Select(entry => (entry.FullName, new BinaryReader(entry.Open()).ReadBytes((int)entry.Length)))];
    }

    /// <summary>A saved zip, with a change to the files whose names have this ending.</summary>
    protected static byte[] Changed(string name, string ending, Func<byte[], byte[]> change) =>
        Zipped(
            Unzipped(Saved(name))
                .Select(file => file.Name.EndsWith(ending, StringComparison.Ordinal) ? (file.Name, change(file.Bytes)) : file)
        );

    protected static void ReadThrough(object content)
    {
        if (content is FeatureLayer layer)
            Assert.Equal(layer.Count, layer.Features.Count(feature => feature.Attributes.Length == layer.Names.Length));
        if (content is Raster raster)
        {
            Assert.All(Enumerable.Range(0, raster.BandNames.Length).Select(raster.ReadBand).ToList(), band =>
                Assert.Equal(raster.Grid.Count, band.Length)
            );
        }
    }

    private protected Work NewWork()
    {
        _works.Add(new Work(Memory, _turn, Cancellation.Token));
        return _works[^1];
    }

    protected T Open<T>(byte[] bytes, string? sheet = null) =>
        Assert.IsAssignableFrom<T>(FileContent.Open(new Upload(bytes), "data", () => sheet, Limits, NewWork()));

    protected string Text(byte[] bytes, string? sheet = null) => Encoding.UTF8.GetString(Open<DelimitedText>(bytes, sheet).Utf8.Span);

    protected string Refusal(byte[] bytes, string? sheet = null) =>
        Assert.Throws<InvalidInputException>(() => ReadThrough(Open<object>(bytes, sheet))).Message;

    protected string LimitPassed(byte[] bytes, string? sheet = null) =>
        Assert.Throws<LimitExceededException>(() => ReadThrough(Open<object>(bytes, sheet))).Limit;
}
