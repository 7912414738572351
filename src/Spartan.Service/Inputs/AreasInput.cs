using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Readers;

namespace Spartan.Service.Inputs;

/// <summary>Reads <c>areas</c>, the polygons that kriging takes means over.</summary>
internal static class AreasInput
{
    public static Parameter<Argument?> Areas { get; } =
        Parameter.Bulk(
            "areas",
            ValueKind.Polygons,
            "In place of a grid, polygons to take the mean over: GeoJSON, a GIS file in a form, or a dataset's name."
        );

    /// <summary>An area's drift is the raster's where it has no properties of those names.</summary>
    public static Places Read(Request request, Data data, bool hasRaster)
    {
        Argument given = request.Get(Areas)!;
        if (data.Sites.Dimension != 2)
        {
            throw given.Invalid(
                $"are flat, but the data have {data.Sites.Dimension} coordinates. For means in 1-D or 3-D, give a grid and support=cell"
            );
        }

        PolygonLayer layer = FileInput.PolygonsOf(given, request);
        request.Limits.RequireValues(layer.Areas.Length, "areas");
        Blocks blocks = InvalidInputException.Translate(
            _ => given.Path,
            () => Blocks.Of([.. layer.Areas.Select(area => AreaOf(area.Polygons, request))])
        );

        Table properties = PropertiesOf(layer, given.Path, request);
        Column[] drift = PlacesInput.DriftColumnsOf(properties, data.Drift, hasRaster);
        return new Places(
            blocks,
            PolygonCrs.Of(layer, data.AsPlaces, given.Path, request),
            drift.Length == 0 ? [] : data.Drift.Covariates(PlacesInput.ReadComplete(properties, drift, request), properties, request.Work)
        )
        {
            Areas = layer.Areas,
            CrsPath = given.Path,
        };
    }

    private static Area AreaOf(double[][][] polygons, Request request)
    {
        request.Work.Cancellation.ThrowIfCancellationRequested();
        return new Area(polygons);
    }

    /// <summary>The areas' properties as a table.</summary>
    private static Table PropertiesOf(PolygonLayer layer, string path, Request request)
    {
        string[] names = [.. layer.Areas[0].Properties.Select(property => property.Key)];
        IEnumerable<Feature> rows = layer.Areas.Select(area => new Feature(
            null,
            [.. names.Select(name => area.Properties[name]?.ToString())]
        ));
        return FileInput.TableOf(new FeatureLayer(names, null, layer.Areas.Length, rows), path, ExpectedNames.Any, request);
    }
}
