using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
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
            _ => ($"projection_{name}_coordinate", null),
        };
        return Present(("axis", name.ToUpperInvariant()), ("standard_name", standardName), ("units", units));
    }

    public static (string, object)[] OfSystem(Crs crs) => Present(("epsg_code", crs.ToString()));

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
