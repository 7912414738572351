using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Geometry;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>The attributes by which a NetCDF file explains itself, in the terms of the CF conventions.</summary>
internal static class CfAttributes
{
    /// <summary>The file's own attributes: the answer's properties, such as its model and seed, and any warnings as a JSON list.</summary>
    public static (string, object)[] OfAnswer(Answer answer)
    {
        List<(string, object)> attributes =
        [
            ("Conventions", "CF-1.8"),
            .. answer.Properties.Where(pair => pair.Value is not null).Select(pair => (pair.Key, ValueOf(pair.Value!))),
        ];
        if (answer.Warnings.Count > 0)
            attributes.Add(("warnings", JsonSerializer.Serialize(answer.Warnings)));
        return [.. attributes];
    }

    public static (string, object)[] OfAxis(string name, Crs? crs)
    {
        (string? standardName, string? units) = (name, crs?.IsGeographic) switch
        {
            ("z", _) => (null, null),
            ("x", true) => ("longitude", "degrees_east"),
            ("y", true) => ("latitude", "degrees_north"),
            _ => ($"projection_{name}_coordinate", crs?.LinearUnit),
        };
        // GDAL takes an axis X that is not in metres for longitude, and would move a grid that lies between 180 and 360.
        string? axis = name == "z" || crs is { IsGeographic: true } or { LinearUnit: "m" } ? name.ToUpperInvariant() : null;
        return Present(("axis", axis), ("standard_name", standardName), ("units", units), ("positive", name == "z" ? "up" : null));
    }

    public static (string, object)[] OfSystem(Crs crs, Grid grid) =>
        Present([.. crs.CfAttributes, ("crs_wkt", crs.Wkt), ("epsg_code", crs.ToString()), ("GeoTransform", PlacementOfStrip(grid))]);

    /// <summary>
    /// GDAL takes a cell's size from the coordinates, so for a single row or column it needs this attribute of its own. It then
    /// leaves the rows in the file's order, from the south.
    /// </summary>
    private static string? PlacementOfStrip(Grid grid) =>
        grid.Dimension > 1 && (grid.Cells(0) == 1 || grid.Cells(1) == 1)
            ? $"{grid.LowerEdge(0)} {grid.Step(0)} 0 {grid.LowerEdge(1)} 0 {grid.Step(1)}"
            : null;

    private static (string, object)[] Present(params (string Name, object? Value)[] attributes) =>
        [.. attributes.Where(attribute => attribute.Value is not null).Select(attribute => (attribute.Name, attribute.Value!))];

    private static object ValueOf(JsonNode property) =>
        property.GetValueKind() switch
        {
            JsonValueKind.String => property.ToString(),
            // A seed may be too large for the format's integers, and is then exact as float64.
            JsonValueKind.Number when property.AsValue().TryGetValue(out long whole) && whole == (int)whole => (int)whole,
            JsonValueKind.Number => double.Parse(property.ToJsonString(), CultureInfo.InvariantCulture),
            _ => property.ToJsonString(),
        };
}
