using Spartan.Service.Binding;
using Spartan.Service.Queue;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Reads <c>mask</c>, outside which places have no value.</summary>
internal static class MaskInput
{
    private const string Hull = "hull";

    public static Parameter<Argument?> Mask { get; } =
        Parameter.Bulk(
            "mask",
            ValueKind.Polygons,
            "hull, the data's convex hull; or polygons, or their dataset's name. A cell whose centre is outside has no value."
        );

    public static bool IsHull(Argument? given) =>
        given is not null && Hull.Equals(NamedDatasets.NameIn(given), StringComparison.OrdinalIgnoreCase);

    public static Places Read(Request request, Places places, Data? data) =>
        Open(request, places, data) is { } mask ? mask.Apply(places, request.Work).RequireSomeUnmasked(Mask.Name) : places;

    /// <summary>The request's mask, for any places in the system of these. Its own system is found by <see cref="PolygonCrs.Of"/>.</summary>
    public static PolygonMask? Open(Request request, Places beside, Data? data, Crs? otherwise = null) =>
        request.Get(Mask) is not { } given
            ? null
            : InvalidInputException.Translate(
                _ => given.Path,
                () => IsHull(given) ? HullOf(given, beside, data, request.Work) : PolygonsOf(given, beside, otherwise, request)
            );

    private static PolygonMask HullOf(Argument given, Places beside, Data? data, Work work) =>
        data is { Sites.Dimension: >= 2 }
            ? HullMask.Of(data, beside.Crs, beside.CrsPath, work)
            : throw given.Invalid($"can be {Hull} only for data with an x and a y");

    private static PolygonMask PolygonsOf(Argument given, Places beside, Crs? otherwise, Request request)
    {
        PolygonLayer layer = FileInput.PolygonsOf(given, request);
        Crs? crs = PolygonCrs.Of(layer, beside, given.Path, request, otherwise);
        return PolygonMask.Of([.. layer.Polygons], crs, beside.Crs, given.Path);
    }
}
