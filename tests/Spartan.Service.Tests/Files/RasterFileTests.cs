using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

public class RasterFileTests : FileTests
{
    private const string Header = "ncols 3\nnrows 2\nxllcorner 10\nyllcorner 20\ncellsize 2\n";

    [Theory]
    [InlineData("byte-lzw.tif", 2, 0, 1, true)]
    [InlineData("int8.tif", 1, -100, 1, false)]
    [InlineData("bits12.tif", 40, 0, 1, false)]
    [InlineData("int16-big-endian.tif", 300, -15000, 3, true)]
    [InlineData("uint16-packbits.tif", 514, 0, 2, false)]
    [InlineData("int32-tiles.tif", 1e6, -5e7, 2, false)]
    [InlineData("uint32-bigtiff.tif", 44e6, 0, 1, true)]
    [InlineData("int64.tif", 1e12, -5e13, 1, true)]
    [InlineData("uint64.tif", 1L << 40, 0, 1, false)]
    [InlineData("float16.tif", 0.25, 0, 1, false)]
    [InlineData("float32-predictor.tif", 0.25, -9, 2, true)]
    [InlineData("float32-zstd.tif", 0.25, 0, 1, true)]
    [InlineData("float32-cog.tif", 0.25, 0, 1, true)]
    [InlineData("float64-predictor.tif", 0.1, 0, 1, true)]
    [InlineData("float64-big-endian.tif", 0.1, 0, 1, false)]
    [InlineData("mask.tif", 1, 0, 1, true)]
    [InlineData("mask.tif.gz", 1, 0, 1, true)]
    [InlineData("alpha.tif", 1, 0, 1, true)]
    [InlineData("scaled.tif", 0.5, -7, 2, true)]
    [InlineData("point.tif", 1, 0, 1, false)]
    [InlineData("south-up.tif", 1, 0, 1, false)]
    [InlineData("grid.asc", 0.25, 0, 1, true)]
    [InlineData("grid.asc.zip", 0.25, 0, 1, true)]
    public void A_saved_raster_has_the_values_that_went_in(string name, double scale, double offset, int bands, bool hasGaps)
    {
        Raster raster = Open<Raster>(Saved(name));
        Assert.Equal([20, 18, 500005, 5300010, 10, 20], Layout(raster));
        Assert.Equal(bands, raster.BandNames.Length);
        Assert.Empty(raster.Warnings);
        for (int band = 0; band < bands; band++)
            AssertCells(raster, band, (column, row) => hasGaps && column == row ? double.NaN : Value(column, row, band) * scale + offset);
    }

    [Fact]
    public void A_strip_may_fill_the_table_of_LZW_several_times() =>
        AssertCells(Open<Raster>(Saved("long-lzw.tif")), 0, (column, row) => Value(column, row) * 0.1);

    [Theory]
    [InlineData("sparse.tif", double.NaN)]
    [InlineData("sparse-zeros.tif", 0)]
    public void Tiles_that_are_left_out_read_as_GDAL_meant_them(string name, double fill) =>
        AssertCells(Open<Raster>(Saved(name)), 0, (column, row) =>
            column >= 16 || (column == row && double.IsNaN(fill)) ? fill : Value(column, row)
        );

    [Theory]
    [InlineData("uint64.tif", "^EPSG:32633$")]
    [InlineData("degrees.tif", "^EPSG:4326$")]
    [InlineData("custom.tif", """^PROJCS\["unknown"\]$""")]
    [InlineData("custom-degrees.tif", """^GEOGCS\["unknown"\]$""")]
    [InlineData("custom-esri.tif", """^PROJCS\["World_Mollweide",GEOGCS.*\]$""")]
    [InlineData("grid.asc.zip", """^PROJCS\["WGS_1984_UTM_Zone_33N",.*\]$""")]
    public void A_raster_has_its_reference_system(string name, string pattern) =>
        Assert.Matches(pattern, Open<Raster>(Saved(name)).CrsName);

    [Fact]
    public void Bands_go_by_their_descriptions() => Assert.Equal(["Zn & Pb, µg", "band2"], Open<Raster>(Saved("scaled.tif")).BandNames);

    [Fact]
    public void A_TIFF_with_no_georeferencing_has_unit_cells_and_a_warning()
    {
        Raster raster = Open<Raster>(Saved("plain.tif"));
        Assert.Equal([20, 18, 0, 0, 1, 1], Layout(raster));
        Assert.Null(raster.CrsName);
        Assert.Contains("georeferencing", Assert.Single(raster.Warnings));
        AssertCells(raster, 0, (column, row) => Value(column, row));
    }

    [Fact]
    public void A_TIFF_that_is_cut_short_is_never_read_in_part()
    {
        foreach (
            string name in (string[])["point.tif", "byte-lzw.tif", "float64-big-endian.tif", "float64-predictor.tif", "uint16-packbits.tif"]
        )
        {
            Assert.Contains("damaged or incomplete TIFF", Refusal(Saved(name)[..^1]));
        }
    }

    [Theory]
    [InlineData(Header + "NODATA_value -9999\n1 2 -9999.0\n4 5 6.5\n")]
    [InlineData("NROWS 2\r\nNCOLS\t3\r\nXLLCENTER 11\r\nYLLCENTER 21\r\nDX 2\r\nDY 2\r\n1\r\n2 nan 4 5\r\n65e-1\u001A")]
    [InlineData(Header + "nodata_value -3,40282e+38\n1 2 -3,4028234663852886e+38 4 5 6,5")]
    [InlineData(Header + "NODATA_value NA\n1 2 NA\n4 5 6.5\n")]
    public void An_ASCII_grid_may_be_written_in_many_ways(string text)
    {
        Raster raster = Open<Raster>(Utf8(text));
        Assert.Equal([3, 2, 11, 21, 2, 2], Layout(raster));
        Assert.Equal([4, 5, 6.5, 1, 2, double.NaN], raster.ReadBand(0));
    }

    [Theory]
    [InlineData(Header + "1 2 3 4 5", "fewer values")]
    [InlineData(Header + "1.00 2.00 3.00 4.00 5.00\n", "fewer values")]
    [InlineData(Header + "1 2 3 4 5 6 7", "more values")]
    [InlineData(Header + "1 2 3 4 five 6", "\"five\" in row 2")]
    [InlineData("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\n5", "cellsize")]
    [InlineData("ncols 1.5\nnrows 1\n5", "whole numbers")]
    [InlineData("ncols 1\nnrows 1\nxllcorner 0\nyllcorner 0\ncellsize -1\n5", "ESRI ASCII grid")]
    public void A_faulty_ASCII_grid_is_refused(string text, string words) => Assert.Contains(words, Refusal(Utf8(text)));

    private static double Value(int column, int row, int band = 0) => (37 * column + 101 * row + column * row + 53 * band) % 97 + 1;

    private static double[] Layout(Raster raster) =>
        [
            raster.Grid.Cells(0),
            raster.Grid.Cells(1),
            raster.Grid.Centre(0, 0),
            raster.Grid.Centre(1, 0),
            raster.Grid.Step(0),
            raster.Grid.Step(1),
        ];

    private static void AssertCells(Raster raster, int band, Func<int, int, double> expected) =>
        Assert.Equal(
            Enumerable.Range(0, raster.Grid.Count).Select(i => expected(i % raster.Grid.Cells(0), i / raster.Grid.Cells(0))),
            raster.ReadBand(band)
        );
}
