using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>The syntax of GeoJSON: a collection, its features and their geometries.</summary>
internal static class GeoJsonWriter
{
    /// <summary>Opens the collection and its list of features. The answer's properties and warnings are members of it.</summary>
    public static void StartCollection(this Utf8JsonWriter json, Answer answer)
    {
        json.WriteStartObject();
        json.WriteString("type", "FeatureCollection");
        // RFC 7946 allows longitude and latitude only. GDAL still reads the member by which the 2008 specification named any other.
        if (answer.Arrays!.Crs is { } crs && crs != Crs.LonLat)
        {
            json.WriteStartObject("crs");
            json.WriteString("type", "name");
            json.WriteStartObject("properties");
            json.WriteString("name", $"urn:ogc:def:crs:EPSG::{crs.Code}");
            json.WriteEndObject();
            json.WriteEndObject();
        }

        JsonFormat.WriteProperties(json, answer);
        json.WriteStartArray("features");
    }

    public static void EndCollection(this Utf8JsonWriter json)
    {
        json.WriteEndArray();
        json.WriteEndObject();
    }

    /// <summary>Opens a feature, up to where its coordinates go.</summary>
    public static void StartFeature(this Utf8JsonWriter json, string geometryType, JsonNode? id = null)
    {
        json.WriteStartObject();
        json.WriteString("type", "Feature");
        if (id is not null)
        {
            json.WritePropertyName("id");
            id.WriteTo(json);
        }

        json.WriteStartObject("geometry");
        json.WriteString("type", geometryType);
        json.WritePropertyName("coordinates");
    }

    /// <summary>Closes a feature's geometry, and opens its properties.</summary>
    public static void StartProperties(this Utf8JsonWriter json)
    {
        json.WriteEndObject();
        json.WriteStartObject("properties");
    }

    public static void EndFeature(this Utf8JsonWriter json)
    {
        json.WriteEndObject();
        json.WriteEndObject();
    }

    public static void WritePosition(this Utf8JsonWriter json, ReadOnlySpan<double> coordinates)
    {
        json.WriteStartArray();
        foreach (double coordinate in coordinates)
            json.WriteNumberValue(coordinate);
        json.WriteEndArray();
    }

    /// <summary>Writes a list of lines, or a polygon's rings. Each is x, y, x, y and so on.</summary>
    public static void WriteLines(this Utf8JsonWriter json, IEnumerable<double[]> lines)
    {
        json.WriteStartArray();
        foreach (double[] line in lines)
        {
            json.WriteStartArray();
            for (int i = 0; i < line.Length; i += 2)
                json.WritePosition(line.AsSpan(i, 2));
            json.WriteEndArray();
        }

        json.WriteEndArray();
    }
}
