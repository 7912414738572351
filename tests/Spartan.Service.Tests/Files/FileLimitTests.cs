using System.Buffers.Binary;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

public class FileLimitTests : FileTests
{
    private static readonly byte[] Large = [.. Enumerable.Repeat((byte)'1', 1 << 22)];

    [Fact]
    public void What_unpacks_past_the_limit_is_refused_before_it_takes_memory()
    {
        Limits.MaxBodyBytes = 1 << 20;
        byte[] understated = Zipped(("a.csv", Large));
        BinaryPrimitives.WriteInt32LittleEndian(understated.AsSpan(understated.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 24), 100);
        foreach (byte[] packed in (byte[][])[Gzipped(Large), Zipped(("a.csv", Large)), understated])
            Assert.Equal("maxBodyBytes", LimitPassed(packed));
        Assert.InRange(Memory.Reserved, 0, Limits.MaxBodyBytes);
    }

    [Fact]
    public void A_file_of_exactly_the_limit_is_read()
    {
        Limits.MaxBodyBytes = Large.Length;
        Assert.Equal(Large.Length, Text(Gzipped(Large)).Length);
        Assert.Equal(Large.Length, Text(Zipped(("a.csv", Large))).Length);
    }

    [Theory]
    [InlineData("Refused/far-cell.xlsx", 1 << 29)]
    [InlineData("libreoffice.xlsx", 4096)]
    [InlineData("xy.shp.zip", 1024)]
    [InlineData("long-lzw.tif", 90 * 70 * 8 - 1)]
    public void Sheets_parts_and_pixels_count_as_unpacked_bytes(string name, int limit)
    {
        Limits.MaxBodyBytes = limit;
        Assert.Equal("maxBodyBytes", LimitPassed(Saved(name)));
    }

    [Theory]
    [InlineData("mask.tif")]
    [InlineData("grid.asc")]
    public void A_rasters_cells_are_limited(string name)
    {
        Limits.MaxCells = 20 * 18 - 1;
        Assert.Equal("maxCells", LimitPassed(Saved(name)));
    }

    [Theory]
    [InlineData("mask.tif")]
    [InlineData("grid.asc")]
    [InlineData("mask.tif.gz")]
    [InlineData("gdal.xlsx")]
    [InlineData("xy.shp.zip")]
    [InlineData("xy.gpkg")]
    public void Every_reader_keeps_to_the_budget_and_can_be_cancelled(string name)
    {
        object content = Open<object>(Saved(name));
        Memory = new MemoryBudget(1024);
        Assert.Equal("memoryBudgetMb", LimitPassed(Saved(name)));
        Memory = new MemoryBudget(1 << 28);
        Cancellation.Cancel();
        Assert.Throws<OperationCanceledException>(() =>
            ReadThrough(content is Readers.DelimitedText ? Open<object>(Saved(name)) : content)
        );
    }

    [Theory]
    [InlineData("layers.shp.zip")]
    [InlineData("layers.gpkg")]
    public void Polygons_are_reserved_once_however_often_they_are_read(string name)
    {
        object layer = Open<object>(Saved(name), "areas");
        long opened = Memory.Reserved;
        ReadThrough(layer);
        long read = Memory.Reserved;
        ReadThrough(layer);
        Assert.True(read > opened);
        Assert.Equal(read, Memory.Reserved);
    }
}
