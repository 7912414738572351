using System.Text.Json;
using System.Text.Json.Nodes;

namespace Spartan.Service.Formats;

/// <summary>
/// An object with the answer's properties and its arrays as nested lists. Numbers round-trip, and NaN (no estimate) is null.
/// </summary>
internal static class JsonFormat
{
    public static Format Json { get; } = new("json", "application/json; charset=utf-8", [], _ => Write);

    private static void Write(Answer answer, ResponseBody output)
    {
        using var json = new Utf8JsonWriter(output, new JsonWriterOptions { SkipValidation = true });
        json.WriteStartObject();
        foreach ((string name, JsonNode? value) in answer.Properties.Where(pair => pair.Value is not null))
        {
            json.WritePropertyName(name);
            value!.WriteTo(json);
        }

        json.WritePropertyName("warnings");
        JsonSerializer.Serialize(json, answer.Warnings);
        if (answer.Layers is { } layers)
            WriteLayers(json, layers);
        json.WriteEndObject();
    }

    private static void WriteLayers(Utf8JsonWriter json, Layers layers)
    {
        bool named = layers.Names.Length > 0,
            listed = layers.IsStacked && !named;
        if (listed)
            json.WriteStartArray("values");
        layers.ForEach(
            (number, values) =>
            {
                if (!listed)
                    json.WritePropertyName(named ? layers.Names[number] : "values");
                WriteArray(json, values, layers.Shape);
            }
        );
        if (listed)
            json.WriteEndArray();
    }

    private static void WriteArray(Utf8JsonWriter json, ReadOnlySpan<double> values, ReadOnlySpan<int> shape)
    {
        json.WriteStartArray();
        for (int i = 0; i < shape[0]; i++)
        {
            if (shape.Length > 1)
                WriteArray(json, values.Slice(i * (values.Length / shape[0]), values.Length / shape[0]), shape[1..]);
            else if (double.IsNaN(values[i]))
                json.WriteNullValue();
            else
                json.WriteNumberValue(values[i]);
        }

        json.WriteEndArray();
    }
}
