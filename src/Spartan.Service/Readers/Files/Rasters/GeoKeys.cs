using System.Text;

namespace Spartan.Service.Readers;

/// <summary>The keys by which a GeoTIFF gives its reference system.</summary>
internal sealed class GeoKeys
{
    private const int ModelType = 1024,
        RasterType = 1025,
        Citation = 1026,
        GeographicCode = 2048,
        GeographicCitation = 2049,
        ProjectedCode = 3072,
        ProjectedCitation = 3073,
        Projection = 3074,
        ProjectionMethod = 3075;

    private const int Projected = 1,
        Geographic = 2,
        PixelIsAreaType = 1,
        PixelIsPointType = 2,
        UserDefined = 32767;

    // The header and each key are four numbers. A key's are its name, the tag that holds its value, a count, and the value or its offset.
    private const int KeySize = 4;

    private readonly Dictionary<long, long> _numbers = [];
    private readonly Dictionary<long, ReadOnlyMemory<byte>> _texts = [];

    public GeoKeys(TiffDirectory tags)
    {
        int count = tags.Count(TiffTag.GeoKeys) == 0 ? 0 : checked((ushort)tags.Integer(TiffTag.GeoKeys, KeySize - 1));
        ReadOnlyMemory<byte> text = tags.TextBytes(TiffTag.GeoText);
        for (int key = 1; key <= count; key++)
        {
            ushort Part(int part) => checked((ushort)tags.Integer(TiffTag.GeoKeys, key * KeySize + part));
            (int name, var holder, int length, int value) = (Part(0), (TiffTag)Part(1), Part(2), Part(3));
            if (holder == 0)
                _numbers[name] = value;
            else if (holder == TiffTag.GeoText)
                _texts[name] = text.Slice(value, Math.Min(length, text.Length - value));
        }
    }

    /// <summary>Whether whole pixel coordinates are the cells' centres, and not their corners.</summary>
    public bool PixelIsPoint => _numbers.GetValueOrDefault(RasterType) == PixelIsPointType;

    /// <summary>The keys to write for a 2-D system, with pixels as areas. Their header is the version, 1.1.0, and their number.</summary>
    // csharpier-ignore
    public static ushort[] Declaring(int epsgCode, bool isGeographic) =>
    [
        1, 1, 0, 3,
        ModelType, 0, 1, (ushort)(isGeographic ? Geographic : Projected),
        RasterType, 0, 1, PixelIsAreaType,
        (ushort)(isGeographic ? GeographicCode : ProjectedCode), 0, 1, (ushort)epsgCode,
    ];

    public string? CrsName()
    {
        // A projected system of the user's own also has the code of its geographic system, which is not that of the cells.
        long model = _numbers.GetValueOrDefault(ModelType);
        bool isProjected =
            model == Projected
            || (model != Geographic && ((int[])[ProjectedCode, Projection, ProjectionMethod]).Any(key => _numbers.ContainsKey(key)));
        long code = _numbers.GetValueOrDefault(isProjected ? ProjectedCode : GeographicCode);
        if (code is > 0 and < UserDefined && (isProjected || model != UserDefined))
            return $"EPSG:{code}";

        const string WktLabel = "ESRI PE String = ";
        string?[] citations = [Text(ProjectedCitation), Text(Citation), Text(GeographicCitation)];
        if (Array.Find(citations, text => text?.StartsWith(WktLabel, StringComparison.Ordinal) == true) is { } wkt)
            return CrsText.IfDefined(wkt[WktLabel.Length..]);
        return isProjected ? Named("PROJCS", Text(ProjectedCitation) ?? Text(Citation))
            : model == Geographic ? Named("GEOGCS", Text(GeographicCitation) ?? Text(Citation))
            : null;
    }

    /// <summary>A citation is a name, or a list such as "GCS Name = Sphere|Datum = unknown".</summary>
    private static string? Named(string kind, string? citation) =>
        CrsText.IfDefined($"{kind}[\"{citation?.Split('|')[0].Split(" = ")[^1].Replace('"', '\'') ?? "unknown"}\"]");

    private string? Text(int key) =>
        _texts.TryGetValue(key, out ReadOnlyMemory<byte> text) ? Encoding.UTF8.GetString(text.Span).TrimEnd('|') : null;
}
