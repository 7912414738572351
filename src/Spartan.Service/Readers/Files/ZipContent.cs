using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>Tells from the names in a zip whether it is a workbook, shapefiles, or one file of any format.</summary>
internal static class ZipContent
{
    // What GDAL, QGIS and ArcGIS write beside a file.
    private static readonly string[] Companions =
    [
        ".prj",
        ".xml",
        ".ovr",
        ".tfw",
        ".csvt",
        ".cpg",
        ".qml",
        ".qmd",
        ".dbf",
        ".shx",
        ".qix",
        ".sbn",
        ".sbx",
    ];

    public static object Open(ReadOnlyMemory<byte> bytes, FileRequest request, Func<Memory<byte>, object> openInner)
    {
        const string Format = "zip archive or xlsx workbook";
        ZipFiles zip = request.Read(Format, () => new ZipFiles(bytes, request));
        if (zip.Has(WorkbookReader.MainPart))
            return WorkbookReader.Open(zip, request);

        string[] names = [.. zip.Names.Where(name => !IsClutter(name))];
        if (ShapefileReader.TryOpen(zip, names, request) is { } layer)
            return layer;
        if (ForeignFormats.OfZip(names) is { } foreign)
            throw request.Refuse(foreign);

        string[] files = names.Length == 1 ? names : [.. names.Where(name => !IsCompanion(name))];
        if (files is not [string only])
        {
            string held = names.Length == 0 ? "no files" : UserText.QuoteAll(names);
            throw request.Refuse($"is a zip archive of {held}: it must hold one file of data, or the parts of a shapefile");
        }

        object content = openInner(request.Read(Format, () => zip.Unpack(only)));
        return content is Raster { CrsName: null } raster
            ? raster with
            {
                CrsName = request.Read(Format, () => CrsText.Beside(only, zip)),
            }
            : content;
    }

    public static bool IsCompanion(string name) => Companions.Any(ending => HasEnding(name, ending));

    public static bool HasEnding(string name, string ending) => name.EndsWith(ending, StringComparison.OrdinalIgnoreCase);

    /// <summary>Folders, and what macOS and Windows leave in them.</summary>
    private static bool IsClutter(string name) =>
        Path.GetFileName(name) is "" or ['.', ..] or "Thumbs.db" or "desktop.ini" || name.Contains("__MACOSX/", StringComparison.Ordinal);
}
