namespace Spartan.Service.Formats;

/// <summary>The formats, for routes to list.</summary>
internal static class FormatCatalog
{
    public static Format Json { get; } = new JsonFormat();

    public static Format Csv { get; } = new CsvFormat();

    public static Format Npy { get; } = new NpyFormat();

    public static Format Raw { get; } = new RawFormat();

    public static Format Png { get; } = new PngFormat();

    public static Format Tiff { get; } = new TiffFormat();

    public static Format Svg { get; } = new SvgFormat();

    /// <summary>The formats that any array can take.</summary>
    public static Format[] ForArrays { get; } = [Json, Csv, Npy, Raw];

    /// <summary>The formats that need to know where the values lie.</summary>
    public static Format[] ForMaps { get; } = [Png, Tiff, new NetCdfFormat(), new VtkFormat(), new GeoJsonFormat()];
}
