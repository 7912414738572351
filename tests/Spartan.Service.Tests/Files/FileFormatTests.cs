using System.IO.Compression;
using Spartan.Service.Binding;
using Spartan.Service.Readers;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Files;

public class FileFormatTests : FileTests
{
    private const string Csv = "x,y,value\n1,2,3\n4,5,6\n";

    [Theory]
    [InlineData("a.nc", "a NetCDF file.*gdal_translate")]
    [InlineData("hdf5.nc", "HDF5")]
    [InlineData("a.grib", "GRIB")]
    [InlineData("a.png", "PNG")]
    [InlineData("a.jpg", "JPEG")]
    [InlineData("a.pdf", "PDF")]
    [InlineData("a.img", "ERDAS")]
    [InlineData("six.grd", "Surfer")]
    [InlineData("seven.grd", "Surfer")]
    [InlineData("a.fgb", "FlatGeobuf.*ogr2ogr")]
    [InlineData("a.gdb.zip", "File Geodatabase")]
    [InlineData("a.kmz", "KMZ")]
    [InlineData("xyz.shp", @"\.shp or \.shx alone")]
    [InlineData("xyz.dbf", @"\.dbf table alone")]
    [InlineData("a.rds", "RDS")]
    [InlineData("a.RData", "RData")]
    [InlineData("sites.ods", "ods.*soffice")]
    [InlineData("sites.xls", "xls workbook.*soffice")]
    [InlineData("a.bz2", "bzip2")]
    [InlineData("a.xz", "xz file")]
    [InlineData("a.zst", "zstd")]
    [InlineData("a.tar.gz", "tar archive")]
    [InlineData("a.npy", "npy")]
    [InlineData("a.npz", "npz")]
    [InlineData("a.sqlite", "SQLite database, but no GeoPackage")]
    [InlineData("rotated.tif", "rotated.*gdalwarp")]
    [InlineData("complex.tif", "complex")]
    [InlineData("jpeg.tif", "JPEG compression.*gdal_translate")]
    [InlineData("lerc.tif", "LERC")]
    [InlineData("lzma.tif", "LZMA")]
    [InlineData("text.grd", "Surfer", false)]
    [InlineData("a.kml", "KML", false)]
    [InlineData("a.gml", "GML", false)]
    [InlineData("a.gpx", "GPX", false)]
    [InlineData("sites.html", "HTML", false)]
    public void A_saved_file_of_another_format_is_refused_by_its_name(string name, string pattern, bool isBinary = true)
    {
        Assert.Matches(pattern, Refusal(Saved($"Refused/{name}")));
        Assert.Equal(isBinary, FileContent.IsBinary(Saved($"Refused/{name}")));
    }

    [Theory]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    [InlineData("ARROW1\0\0", "Arrow")]
    [InlineData("LASF\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\0\u0001\u0004", "LAS")]
    [InlineData("7z\u00BC\u00AF'\u001C", "7z")]
    [InlineData("Rar!\u001A\u0007\u0001", "rar")]
    [InlineData("<?xml version='1.0'?><sites/>", "XML")]
    [InlineData("\0\0\0\0\0\0\u00F0?\0\0\0\0\0\0\0@", "no known format")]
    public void Other_formats_are_known_by_their_first_bytes(string start, string name) =>
        Assert.Contains(name, Refusal(Encoding.Latin1.GetBytes(start)));

    [Fact]
    public void So_are_MATLAB_files_and_documents()
    {
        Assert.Contains("MATLAB", Refusal(Utf8("MATLAB 5.0 MAT-file, Platform: posix".PadRight(124) + "\0\u0001IM")));
        Assert.Contains("docx", Refusal(Zipped(("[Content_Types].xml", []), ("word/document.xml", []))));
    }

    [Fact]
    public void Text_that_starts_like_a_signature_is_text_in_any_encoding()
    {
        string[] names =
        [
            "CDF",
            "GRIB",
            "GRIB_id",
            "BZh",
            "BZh9",
            "PAR1",
            "ncols",
            "ncols nrows",
            "LASF",
            "DSAA",
            "DSBB",
            "PK",
            "II*",
            "MM",
            "X\n",
            "FEA1",
            "<x>",
            "7z",
            "MATLAB 5.0 MAT-file",
        ];
        Encoding[] encodings = [Encoding.UTF8, Encoding.Unicode, Encoding.BigEndianUnicode, Encoding.UTF32, new UTF32Encoding(true, true)];
        foreach (string text in names.SelectMany(name => ", \t".Select(separator => $"{name},{Csv}".Replace(',', separator))))
        {
            foreach (
                byte[] bytes in encodings.SelectMany(encoding =>
                    (byte[][])[encoding.GetBytes(text), [.. encoding.Preamble, .. encoding.GetBytes(text)]]
                )
            )
            {
                Assert.False(FileContent.IsBinary(bytes));
                Assert.Equal(text, Text(bytes));
            }
        }
    }

    [Fact]
    public void Only_formats_with_sheets_or_layers_ask_for_one()
    {
        foreach (byte[] bytes in (byte[][])[Utf8(Csv), Utf8("[]"), Saved("grid.asc.zip"), Saved("mask.tif.gz")])
            FileContent.Open(new Upload(bytes), "data", () => throw new InvalidOperationException(), Limits, NewWork());
    }

    [Fact]
    public void A_file_may_be_gzipped_or_zipped_but_not_without_end()
    {
        byte[] zip = Zipped(("survey/", []), ("survey/.DS_Store", [0]), ("survey/a.csv", Utf8(Csv)), ("survey/a.csvt", []));
        Assert.Equal(Csv, Text(Gzipped(zip)));
        Open<JsonSlice>(Gzipped(Utf8(" \n{\"x\": [1]}")));
        Open<FeatureLayer>(Zipped(("a.gpkg", Saved("xy.gpkg"))));
        Assert.True(Open<DelimitedText>(Zipped(("a.xlsx", Saved("gdal.xlsx")))).IsFromWorkbook);
        Assert.Contains("within archives", Refusal(Gzipped(Gzipped(zip))));
        Assert.Contains("\"a.csv\", \"b.csv\"", Refusal(Zipped(("a.csv", []), ("b.csv", []))));
        Assert.Contains("no files", Refusal(Zipped()));
    }

    [Theory]
    [InlineData(CompressionLevel.NoCompression)]
    [InlineData(CompressionLevel.Optimal)]
    public void Gzip_may_have_several_members_and_is_never_read_in_part(CompressionLevel level)
    {
        byte[] member = Gzipped(Utf8(Csv), level),
            both = [.. member, .. member];
        byte[] Unpack(byte[] packed) => Gzip.Unpack(packed, "body", Limits, NewWork()).ToArray();
        Assert.Equal(Utf8(Csv + Csv), Unpack(both));
        foreach (int length in Enumerable.Range(0, both.Length).Where(length => length != member.Length))
            Assert.Throws<InvalidInputException>(() => Unpack(both[..length]));
        Assert.Throws<InvalidInputException>(() => Unpack([.. member, .. Utf8(Csv)]));
        both[^5] ^= 1;
        Assert.Throws<InvalidInputException>(() => Unpack(both));
    }

    [Fact]
    public void A_zipped_file_is_held_to_its_checksum()
    {
        byte[] zip = Zipped(("a.csv", Utf8(Csv)));
        zip[zip.AsSpan().LastIndexOf("PK\u0001\u0002"u8) + 16] ^= 1;
        Assert.Contains("damaged", Refusal(zip));
    }
}
