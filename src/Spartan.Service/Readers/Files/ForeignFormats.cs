using System.Diagnostics.CodeAnalysis;
using System.Text;
using System.Text.RegularExpressions;

namespace Spartan.Service.Readers;

/// <summary>
/// The formats that are known but not read. Each lookup gives the refusal, with the format's name and the way to convert it, or null.
/// A signature made of letters goes on to the bytes after them, so that a table whose first column has that name is still text.
/// </summary>
internal static class ForeignFormats
{
    public const string Unknown =
        "is a binary file of no known format: send delimited text, JSON, GeoJSON, xlsx, "
        + "a zipped shapefile, a GeoPackage, a GeoTIFF or an ESRI ASCII grid";

    // The last signature to end is tar's, which follows a file's name and attributes.
    private const int SignatureBytes = 512;

    private const string ToTiff = "convert it with gdal_translate FILE out.tif",
        FromSubdataset = "convert a variable with gdal_translate NETCDF:FILE:VARIABLE out.tif",
        ToGeoPackage = "convert it with ogr2ogr out.gpkg FILE",
        ToWorkbook = "save it as xlsx, or convert it with soffice --headless --convert-to xlsx FILE",
        ToZip = "unpack it, and send the file as it is, gzipped or zipped",
        ToCsv = "copy the table into a spreadsheet, and save it as xlsx or CSV",
        Picture = "send the values as a GeoTIFF; if the pixels are the values, convert it with gdal_translate FILE out.tif",
        WithParts = "send a zip of the shapefile's .shp, .shx, .dbf and .prj: zip out.zip NAME.* (or, for a dataset, name the .shp)",
        FromNumpy = "write the table with numpy.savetxt('out.csv', array, delimiter=',')";

    private static readonly Foreign[] Binary =
    [
        new(@"CDF[\x01\x02\x05]", "a NetCDF file", FromSubdataset),
        new(@"\x89HDF\r\n", "an HDF5 or NetCDF-4 file", FromSubdataset),
        new(@"\x0E\x03\x13\x01", "an HDF4 file", "convert it with gdal_translate -sds FILE out.tif"),
        new(@"GRIB...[\x01\x02]", "a GRIB file", ToTiff),
        new(@"DSBB.{0,3}[\x00-\x08]|DSRB\x04\0", "a Surfer grid", ToTiff),
        new(@"EHFA_HEADER_TAG\0", "an ERDAS Imagine raster", ToTiff),
        new(@"PAR1\x15", "a Parquet file", FromPandas("parquet")),
        new(@"ARROW1\0\0|FEA1\0\0|\xFF{4}..\0\0\x10\0\0\0", "an Arrow or Feather file", FromPandas("feather")),
        new(@"\$FL[23]@\(#\)", "an SPSS file", FromPandas("spss")),
        new("<stata_dta>", "a Stata file", FromPandas("stata")),
        new(@"\x93NUMPY", "a NumPy npy file", FromNumpy),
        new(@"X\n\0\0\0[\x02\x03]", "an RDS file", "convert it in R with write.csv(readRDS(FILE), 'out.csv')"),
        new(@"RDX[23]\nX\n\0", "an RData file", "convert it in R with write.csv(get(load(FILE)), 'out.csv')"),
        new(
            @"MATLAB \d\.\d MAT-file.{105}(\0[\x01\x02]IM|[\x01\x02]\0MI)",
            "a MATLAB file",
            "write the table in MATLAB with writetable(table, 'out.csv')"
        ),
        new(@"\0\0\x27\x0A\0{20}", "a shapefile's .shp or .shx alone", WithParts),
        new(
            @"[\x03\x83].[\x00-\x0C][\x00-\x1F].{39}[CNFDLM]",
            "a .dbf table alone",
            $"{WithParts}; or convert it with ogr2ogr out.csv FILE"
        ),
        new(@"fgb\x03fgb", "a FlatGeobuf file", ToGeoPackage),
        new(@"LASF.{20}\x01[\x00-\x05]", "a LAS or LAZ point cloud", "convert it with pdal translate FILE out.csv"),
        new(
            @"\xD0\xCF\x11\xE0\xA1\xB1",
            "an xls workbook, or another Office file that is old or has a password",
            $"remove any password and {ToWorkbook}"
        ),
        new(@"%PDF-\d\.\d", "a PDF document", ToCsv),
        new(@"\x89PNG\r\n", "a PNG image", Picture),
        new(@"\xFF\xD8\xFF", "a JPEG image", Picture),
        new(@"\0\0\0\x0CjP  ", "a JPEG 2000 image", Picture),
        new(@"7z\xBC\xAF\x27\x1C", "a 7z archive", $"{ToZip}: 7z x FILE"),
        new(@"Rar!\x1A\x07", "a rar archive", $"{ToZip}: unrar x FILE"),
        new(@".{257}ustar(  )?\0", "a tar archive", $"{ToZip}: tar -xf FILE"),
        new(@"BZh[1-9](1AY&SY|\x17rE8P)", "a bzip2 file", $"{ToZip}: bunzip2 FILE"),
        new(@"\xFD7zXZ\0", "an xz file", $"{ToZip}: unxz FILE"),
        new(@"\x28\xB5\x2F\xFD", "a zstd file", $"{ToZip}: unzstd FILE"),
    ];

    // Any XML may start with a declaration or a comment, so its kinds are told by an element near the start.
    private static readonly Foreign[] Text =
    [
        new(@"DSAA\s+\d+[ \t]+\d+\s", "a Surfer grid", ToTiff),
        new(@"north:\s*\S+\s+south:", "a GRASS ASCII grid", ToTiff),
        new(@"(<[?!].*)?<kml[\s>]", "a KML file", ToGeoPackage),
        new(@"(<[?!].*)?<gpx[\s>]", "a GPX file", $"{ToGeoPackage} waypoints"),
        new(@"<.*opengis\.net/gml", "a GML file", ToGeoPackage),
        new(
            @"(?i)<!doctype html|(<[?!].*)?<(html|table)[\s>]",
            "an HTML page",
            $"if a download gave it, fetch the file itself; or else {ToCsv}"
        ),
        new(
            @"<\?xml\s|<!--|<[\w:]+\s+xmlns|<[\w:]+>\s*\n\s*<",
            "an XML file",
            $"save the table as CSV, or if GDAL reads it, {ToGeoPackage}"
        ),
    ];

    // These are matched against the name of each file in a zip.
    private static readonly Foreign[] Zipped =
    [
        new(@"xl/workbook\.bin$", "an xlsb workbook", ToWorkbook),
        new(@"word/document\.xml$", "a docx document", ToCsv),
        new(@"ppt/presentation\.xml$", "a pptx presentation", ToCsv),
        new(@"content\.xml$", "an ods spreadsheet, or another OpenDocument file", ToWorkbook),
        new(@"(?i).*\.gdbtable$", "a zipped File Geodatabase", "unpack it, and convert it with ogr2ogr out.gpkg NAME.gdb"),
        new(@"(?i).*\.kml$", "a KMZ file", ToGeoPackage),
        new(@".*\.npy$", "a NumPy npz file", FromNumpy),
    ];

    public static string? OfBinary(ReadOnlySpan<byte> bytes) => Find(Binary, [Start(bytes)]);

    public static string? OfText(ReadOnlySpan<byte> utf8) => Find(Text, [Start(utf8)]);

    public static string? OfZip(string[] names) => Find(Zipped, names);

    private static string FromPandas(string format) =>
        $"convert it in Python with pandas.read_{format}(FILE).to_csv('out.csv', index=False)";

    // Latin-1 gives each byte the character of its own number, which a pattern can name.
    private static string Start(ReadOnlySpan<byte> bytes) => Encoding.Latin1.GetString(bytes[..Math.Min(bytes.Length, SignatureBytes)]);

    private static string? Find(Foreign[] formats, string[] texts) =>
        formats.FirstOrDefault(format => texts.Any(format.Signature.IsMatch))?.Refusal;

    private sealed class Foreign([StringSyntax(StringSyntaxAttribute.Regex)] string signature, string name, string cure)
    {
        public Regex Signature { get; } = new($"^(?:{signature})", RegexOptions.Singleline | RegexOptions.ExplicitCapture);

        public string Refusal => $"is {name}, which is not read: {cure}";
    }
}
