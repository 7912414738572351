using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text.Json;
using System.Text.Json.Serialization;

namespace Spartan.Service.ReferenceSystems;

/// <summary>
/// The embedded extract of the EPSG dataset, which tools/reference_systems makes. It is a zip of JSON files, each read when first
/// needed: the systems by hundreds of codes, their names, the datum shifts, and their grids.
/// </summary>
internal static class EpsgTable
{
    private const int CodesPerEntry = 100;

    private static readonly JsonSerializerOptions Options = new(JsonSerializerDefaults.Web)
    {
        Converters = { new JsonStringEnumConverter() },
    };

    private static readonly ConcurrentDictionary<int, Dictionary<int, SystemDefinition>?> Systems = new();

    private static readonly Lazy<ShiftTable> Shifts = new(() => Read<ShiftTable>("shifts")!);

    private static readonly Lazy<ILookup<string, int>> Names = new(() =>
        Read<OrderedDictionary<int, string[]>>("names")!
            .SelectMany(system => system.Value, (system, name) => (Code: system.Key, Name: name))
            .ToLookup(alias => alias.Name, alias => alias.Code)
    );

    public static SystemDefinition? Find(int code) =>
        Systems
            .GetOrAdd(code / CodesPerEntry, entry => Read<Dictionary<int, SystemDefinition>>($"systems/{entry}"))
            ?.GetValueOrDefault(code);

    /// <summary>The system itself, or the 2-D part of a compound or 3-D one.</summary>
    public static HorizontalSystem? FindHorizontal(int code) => Find(Find(code)?.HorizontalCode ?? code)?.Surface;

    /// <summary>The 2-D systems that EPSG or ESRI has called so, with deprecated ones last.</summary>
    public static IEnumerable<int> CodesNamed(string name) => Names.Value[WktNode.Simplify(name)];

    /// <summary>The shifts that PROJ knows between two geographic systems, in its order of preference among equals.</summary>
    public static IEnumerable<DatumShift> ShiftsBetween(int source, int target) =>
        source > target
            ? ShiftsBetween(target, source).Select(shift => shift.Reversed())
            : Shifts
                .Value.Pairs.GetValueOrDefault($"{source}-{target}", [])
                .Select(shift => new DatumShift(
                    shift.Area,
                    shift.Accuracy,
                    shift.IsOffshore,
                    [.. shift.Steps.Select(index => Shifts.Value.Steps[index])]
                ));

    public static OffsetGrid ReadGrid(string name) => Read<OffsetGrid>($"grids/{name}")!;

    private static T? Read<T>(string name)
    {
        using var archive = new ZipArchive(typeof(EpsgTable).Assembly.GetManifestResourceStream("epsg.zip")!);
        using Stream? entry = archive.GetEntry($"{name}.json")?.Open();
        return entry is null ? default : JsonSerializer.Deserialize<T>(entry, Options);
    }

    private sealed record ShiftTable(ShiftStep[] Steps, Dictionary<string, ListedShift[]> Pairs);

    private sealed record ListedShift(GeographicBox Area, double? Accuracy, bool IsOffshore, int[] Steps);
}
