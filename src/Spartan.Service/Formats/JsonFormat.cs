using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>
/// An object with the answer's properties and its arrays as nested lists. Numbers round-trip, and NaN (no estimate) is null.
/// </summary>
internal sealed class JsonFormat() : Format("json", "application/json; charset=utf-8", secondsPerValue: 8e-8)
{
    public override bool IsSelfDescribing => true;

    public override Encoder Bind(Request request) => Write;

    public static Utf8JsonWriter WriterTo(ResponseBody output) => new(output, new JsonWriterOptions { SkipValidation = true });

    /// <summary>Writes the answer's properties and warnings as members of the object that is open.</summary>
    public static void WriteProperties(Utf8JsonWriter json, Answer answer)
    {
        foreach ((string name, JsonNode? value) in answer.Properties.Where(pair => pair.Value is not null))
        {
            json.WritePropertyName(name);
            value!.WriteTo(json);
        }

        json.WritePropertyName("warnings");
        JsonSerializer.Serialize(json, answer.Warnings);
    }

    public static void WriteValue(Utf8JsonWriter json, double value)
    {
        if (double.IsNaN(value))
            json.WriteNullValue();
        else
            json.WriteNumberValue(value);
    }

    private static void Write(Answer answer, ResponseBody output)
    {
        using Utf8JsonWriter json = WriterTo(output);
        json.WriteStartObject();
        WriteProperties(json, answer);
        if (answer.Arrays is { } arrays)
            WriteArrays(json, arrays);
        json.WriteEndObject();
    }

    private static void WriteArrays(Utf8JsonWriter json, ArrayStack arrays)
    {
        bool isNamed = arrays.Names.Length > 0,
            isList = arrays.IsStacked && !isNamed;
        if (isList)
            json.WriteStartArray("values");
        for (int i = 0; i < arrays.Count; i++)
        {
            if (!isList)
                json.WritePropertyName(isNamed ? arrays.Names[i] : "values");
            WriteArray(json, arrays.ArrayAt(i).Span, arrays.Shape);
        }

        if (isList)
            json.WriteEndArray();
    }

    private static void WriteArray(Utf8JsonWriter json, ReadOnlySpan<double> values, ReadOnlySpan<int> shape)
    {
        json.WriteStartArray();
        for (int i = 0; i < shape[0]; i++)
        {
            if (shape.Length > 1)
                WriteArray(json, values.Slice(i * (values.Length / shape[0]), values.Length / shape[0]), shape[1..]);
            else
                WriteValue(json, values[i]);
        }

        json.WriteEndArray();
    }
}
