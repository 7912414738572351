using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>The shapefiles in a zip, each of which is a layer.</summary>
internal static class ShapefileReader
{
    private const string Format = "shapefile";

    private static readonly string[] Parts = [".shp", ".shx", ".dbf"];

    /// <summary>Gives null if the zip has no shapes.</summary>
    public static FeatureLayer? TryOpen(ZipFiles zip, string[] names, FileRequest request)
    {
        string[] stems =
        [
            .. names
                .Where(name => ZipContent.HasEnding(name, ".shp") || ZipContent.HasEnding(name, ".shx"))
                .Select(name => Path.ChangeExtension(name, null))
                .Distinct(StringComparer.OrdinalIgnoreCase),
        ];
        if (stems.Length == 0)
            return null;

        // Layers go by their files' names, with their folders only if they need them to differ.
        string[] bare = [.. stems.Select(stem => Path.GetFileName(stem))];
        string[] layers = bare.Distinct(StringComparer.OrdinalIgnoreCase).Count() == bare.Length ? bare : stems;
        int chosen = request.ChooseLayer(layers);
        string stem = stems[chosen];
        string[] missing = [.. Parts.Where(part => !zip.Has(stem + part))];
        if (missing.Length > 0)
        {
            throw request.Refuse(
                $"is a shapefile without the {string.Join(" and ", missing)} of {UserText.Quote(stem)}: "
                    + "zip all its parts together, or put them side by side in the data folder"
            );
        }

        return request.Read(Format, () => Open(zip, stem, request)) with
        {
            Sheets = new(layers, layers[chosen]),
        };
    }

    private static FeatureLayer Open(ZipFiles zip, string stem, FileRequest request)
    {
        var shapes = new ShapeRecords(zip.Unpack(stem + ".shp"), zip.Unpack(stem + ".shx"), request);
        var table = new DbaseTable(zip.Unpack(stem + ".dbf"), DbaseEncoding.Named(zip.ReadNote(stem + ".cpg")));
        if (shapes.Count != table.Count)
        {
            throw request.Refuse(
                $"is a shapefile with {shapes.Count} shapes and {table.Count} rows in its .dbf: use the parts of one save together"
            );
        }

        IEnumerable<int> kept = Enumerable
            .Range(0, table.Count)
            .Where(record =>
            {
                request.Poll();
                return !table.IsDeleted(record);
            });
        return new FeatureLayer(
            table.Names,
            CrsText.Beside(stem + ".shp", zip),
            kept.Count(),
            kept.Select(record => request.Read(Format, () => new Feature(shapes.Read(record), table.Read(record))))
        );
    }
}
