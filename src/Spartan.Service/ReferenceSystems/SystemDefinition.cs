namespace Spartan.Service.ReferenceSystems;

/// <summary>What the table has for one EPSG code. A vertical or geocentric system has only its WKT.</summary>
/// <param name="Wkt">WKT 1 as GDAL writes it, or WKT 2 where WKT 1 cannot describe the system.</param>
/// <param name="EsriWkt">The text of a shapefile's .prj.</param>
/// <param name="HorizontalCode">The 2-D part of a compound or 3-D system.</param>
/// <param name="Surface">Of a geographic or projected system that has no such part.</param>
internal sealed record SystemDefinition(string Wkt, string? EsriWkt, int? HorizontalCode, HorizontalSystem? Surface);
