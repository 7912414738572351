using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>A GeoJSON feature for each point or area, with a property for each layer or realisation.</summary>
internal static class PlaceFeatures
{
    private const string Purpose = "Putting the values in order of place",
        OwnSuffix = "_input";

    // A string of up to 30 characters, with its header and a reference to it.
    private const int BytesPerName = 96;

    /// <summary>Gathers every array, and gives the function that writes the features.</summary>
    public static Action<Utf8JsonWriter> Prepare(Answer answer, Work work)
    {
        ArrayStack arrays = InMemory(answer.Arrays!, work);
        work.Memory.Reserve((double)BytesPerName * arrays.Count, Purpose);
        string[] names = [.. Enumerable.Range(0, arrays.Count).Select(arrays.NameAt)];
        Dictionary<string, string> renamed = RenameClashes(arrays.Areas ?? [], names, work.Cancellation);
        answer.Warnings.AddRange(
            renamed.Select(pair =>
                $"The areas' own property {UserText.Quote(pair.Key)} has a layer's name, "
                + $"so it is given as {UserText.Quote(pair.Value)}."
            )
        );
        return json =>
        {
            for (int place = 0; place < arrays.Length; place++)
            {
                if (arrays.Areas is { } areas)
                    StartArea(json, areas[place], renamed);
                else
                    StartPoint(json, arrays.Coordinates!, place);
                for (int i = 0; i < names.Length; i++)
                {
                    json.WritePropertyName(names[i]);
                    JsonFormat.WriteValue(json, arrays.ArrayAt(i).Span[place]);
                }

                json.EndFeature();
            }
        };
    }

    /// <summary>A feature needs a value from every realisation, so a stream of them is drawn to its end and kept.</summary>
    private static ArrayStack InMemory(ArrayStack arrays, Work work)
    {
        if (arrays.Computed >= arrays.Count)
            return arrays;
        Memory<double> all = work.Rent(arrays.Count * arrays.Length, Purpose);
        Memory<double> Kept(int index) => all.Slice(index * arrays.Length, arrays.Length);
        for (int i = 0; i < arrays.Count; i++)
        {
            work.Cancellation.ThrowIfCancellationRequested();
            arrays.ArrayAt(i).CopyTo(Kept(i));
        }

        return arrays with
        {
            ArrayAt = index => Kept(index),
            Computed = arrays.Count,
        };
    }

    /// <summary>A free name for each own property that has a layer's. All features share it, so they still form a table.</summary>
    private static Dictionary<string, string> RenameClashes(AreaFeature[] areas, string[] layers, CancellationToken cancellation)
    {
        bool IsOwn(string name)
        {
            cancellation.ThrowIfCancellationRequested();
            return areas.Any(area => area.Properties.ContainsKey(name));
        }

        Dictionary<string, string> renamed = [];
        foreach (string layer in layers.Where(IsOwn))
        {
            string name = layer + OwnSuffix;
            while (IsOwn(name))
                name += OwnSuffix;
            renamed[layer] = name;
        }

        return renamed;
    }

    private static void StartPoint(Utf8JsonWriter json, Coordinates coordinates, int place)
    {
        Span<double> point = stackalloc double[coordinates.Names.Length];
        coordinates.GetPoint(place, point);
        json.StartFeature("Point");
        json.WritePosition(point);
        json.StartProperties();
    }

    private static void StartArea(Utf8JsonWriter json, AreaFeature area, Dictionary<string, string> renamed)
    {
        if (area.Polygons is [double[][] only])
        {
            json.StartFeature("Polygon", area.Id);
            json.WriteLines(only);
        }
        else
        {
            json.StartFeature("MultiPolygon", area.Id);
            json.WriteStartArray();
            Array.ForEach(area.Polygons, json.WriteLines);
            json.WriteEndArray();
        }

        json.StartProperties();
        foreach ((string name, JsonNode? value) in area.Properties)
        {
            json.WritePropertyName(renamed.GetValueOrDefault(name, name));
            if (value is null)
                json.WriteNullValue();
            else
                value.WriteTo(json);
        }
    }
}
