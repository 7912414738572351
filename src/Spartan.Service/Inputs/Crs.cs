using System.Globalization;
using System.Text.RegularExpressions;
using Spartan.Service.Binding;
using Spartan.Service.ReferenceSystems;

namespace Spartan.Service.Inputs;

/// <summary>A reference system, by its EPSG code.</summary>
internal sealed partial record Crs(int Code)
{
    public static Crs LonLat { get; } = new(4326);

    public static Crs WebMercator { get; } = new(3857);

    /// <summary>True also for a compound or 3-D system whose horizontal part is geographic.</summary>
    public bool IsGeographic => Surface is { IsGeographic: true };

    /// <summary>The 2-D part of a compound or 3-D system; any other system itself.</summary>
    public Crs Horizontal => EpsgTable.Find(Code)?.HorizontalCode is { } code ? new Crs(code) : this;

    public bool CanBeTransformed => Surface is { CanBeTransformed: true };

    /// <summary>WKT that GDAL identifies as this code; null for an unknown code.</summary>
    public string? Wkt => EpsgTable.Find(Code)?.Wkt;

    /// <summary>The UDUNITS name of a projected system's unit.</summary>
    public string? LinearUnit => Surface?.LinearUnit;

    /// <summary>The attributes of a CF grid mapping, each a string, a double or a double[]; empty where CF has no such mapping.</summary>
    public IReadOnlyList<(string Name, object Value)> CfAttributes => Surface is { } surface ? CfGridMapping.Of(surface) : [];

    private HorizontalSystem? Surface => EpsgTable.FindHorizontal(Code);

    /// <summary>Declares a parameter that is a reference system. JSON may give its code as a number.</summary>
    public static Parameter<Crs?> Declare(string name, string description) =>
        new(new Declaration(name, ValueKind.Text, description), given => Parse(given.TextOrNumber(), given.Path));

    /// <summary>The system that a file declares, as a code or in OGC's or ESRI's WKT; null if it is unknown.</summary>
    public static Crs? Identify(string text) => WktNode.Parse(text) is { } wkt ? FromCode(WktIdentification.CodeOf(wkt)) : FromName(text);

    /// <summary>Whether such a declaration is of a geographic system, even one that has no code.</summary>
    public static bool DescribesDegrees(string text) =>
        WktNode.Parse(text) is { } wkt ? WktIdentification.IsGeographic(wkt) : FromName(text) is { IsGeographic: true };

    /// <summary>Null if either system cannot be transformed, and for a few pairs that PROJ gets wrong. Heights play no part.</summary>
    public Reprojection? TransformTo(Crs target) => Reprojection.Between(Surface, target.Surface);

    /// <summary>Whether a point in this system's coordinates lies in or near its area of use; true if that is unknown.</summary>
    public bool Covers(double x, double y) => Surface?.Covers(x, y) ?? true;

    public static Crs Parse(string text, string path) =>
        FromName(text) ?? throw new InvalidInputException(path, $"must be an EPSG code such as EPSG:28992, but is {UserText.Quote(text)}");

    /// <summary>Reads EPSG:28992, the bare code, or the URN that older GeoJSON files carry.</summary>
    private static Crs? FromName(string text) =>
        text.EndsWith("CRS84", StringComparison.OrdinalIgnoreCase) ? LonLat
        : EpsgCode().Match(text.Trim()) is { Success: true } match
            ? FromCode(int.Parse(match.Groups[1].ValueSpan, CultureInfo.InvariantCulture))
        : null;

    /// <summary>A GeoTIFF key holds codes below 32767.</summary>
    private static Crs? FromCode(int? code) => code is >= 1024 and < 32767 ? new Crs(code.Value) : null;

    public override string ToString() => $"EPSG:{Code}";

    [GeneratedRegex("^(?:(?:urn:ogc:def:crs:)?EPSG:(?:[0-9.]*:)?)?([0-9]{4,5})$", RegexOptions.IgnoreCase)]
    private static partial Regex EpsgCode();
}
