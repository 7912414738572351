using System.Text.Json;
using System.Text.Json.Nodes;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Formats;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Readers;

namespace Spartan.Service.Features;

/// <summary>
/// Describes a table, so that a client can offer its columns without reading files itself. Where the other routes would ask for a
/// sheet or a column, this one guesses, says so, and answers with the arguments that give them the same table.
/// </summary>
internal static class ColumnsRoute
{
    // As many as a map can mark.
    private const int MaxSites = 2000;

    private static readonly Declaration Box =
            new(
                "bbox",
                ValueKind.Numbers,
                "The box to map, as west, south, east, north: that of the mask's polygons, else of the raster, else of the sites."
            ),
        Sites = new("sites", ValueKind.Vectors, $"The x, y and value of up to {MaxSites} rows, spread over the table.");

    public static ComputeRoute Route { get; } =
        new()
        {
            Path = "/v1/columns",
            Name = "Columns",
            Tag = DataInput.Tag,
            Summary = "Describes a table: its sheets, columns and first rows, which columns to map, and where its sites are.",
            Parameters =
            [
                .. DataInput.Sources,
                .. ColumnGuess.Parameters,
                .. FileInput.Options,
                CovariateRaster.Parameter with
                {
                    Description = "A raster of covariates, or its dataset's name, whose bands and box are wanted.",
                },
                MaskInput.Mask with
                {
                    Description = "The map's mask, as kriging takes it, whose box is wanted.",
                },
                FileInput.TargetSheet,
            ],
            BodyParameter = DataInput.Table,
            Formats = [FormatCatalog.Json],
            Answers =
            [
                new("sheets", ValueKind.Texts, "The file's sheets or layers, if its format has any."),
                new("sheet", ValueKind.Text, "The one that is described."),
                new("columns", ValueKind.Groups, $"The first {DescribedTable.MaxColumns} columns.")
                {
                    Members =
                    [
                        new("name", ValueKind.Text, "Its name in the table, which may be empty or repeated."),
                        new("key", ValueKind.Text, "What to give as xColumn and its kin: its name, or its number where that is unclear."),
                        new("kind", ValueKind.Text, "What most of its first values are.")
                        {
                            Choices = [.. Enum.GetValues<CellKind>().Select(kind => Parameter.KeywordOf(kind))],
                        },
                    ],
                },
                new("preview", ValueKind.Vectors, "The first rows, as text. A long cell is cut short."),
                new("isRaster", ValueKind.Boolean, "Whether the columns are bands, which can be each other's covariates on a map."),
                new("pointAxes", ValueKind.Integer, "How many coordinates the table's own geometry or WKT points have; 0 if it has none."),
                new("xColumn", ValueKind.Text, "The key of the column of x; absent if the table's own points give it."),
                new("yColumn", ValueKind.Text, "The same for y."),
                new("valueColumn", ValueKind.Text, "The key of the column of values."),
                new("refusal", ValueKind.Text, "Why these columns cannot be read, if so. The members below are then absent."),
                new("dataCrs", ValueKind.Text, "The reference system, if it is known."),
                new("unit", ValueKind.Text, "That system's unit, such as m, ft or degree."),
                new("count", ValueKind.Integer, "The number of rows that have both coordinates and a value."),
                Box,
                Sites,
                new("lonLat", ValueKind.Group, "The same in EPSG:4326, if the data and the mask can be placed there.")
                {
                    Members = [Box, Sites],
                },
                new("bands", ValueKind.Texts, "The names of the raster's bands."),
            ],
            AnswersWithArrays = false,
            Example = $$"""{ {{DataInput.Example}} }""",
            Prepare = Prepare,
        };

    /// <summary>All the work is reading, so none is left for the job.</summary>
    private static Job Prepare(Request request, Format _)
    {
        List<string> guesses = [];
        DescribedTable table = SheetSearch.Open(request, guesses);
        JsonObject json = Describe(table);
        foreach ((string parameter, string key) in new ColumnGuess(table, request).Settle(guesses))
            json[parameter] = key;

        // The table is read again as a fit would read it, and only the warnings of that reading are kept. The fit may choose the
        // plane or the globe, except for points with heights, which are described in the plane.
        int? dimension = table.PointAxes == 3 ? 2 : null;
        request.Warnings.Clear();
        Data? data = null;
        try
        {
            data = DataInput.Read(request, dimension, new FitInput([], new FitOptions(), dimension));
        }
        catch (InvalidInputException refusal)
        {
            json["refusal"] = refusal.Message;
        }

        if (data is not null)
            AddSites(json, data, request);
        return new Job(Cost.None, Values: 0, () => new Answer { Properties = json, Warnings = guesses }) { CanBeLight = true };
    }

    private static JsonObject Describe(DescribedTable table) =>
        new()
        {
            ["sheets"] = JsonSerializer.SerializeToNode(table.Sheets?.Names),
            ["sheet"] = table.Sheets?.Chosen,
            ["columns"] = new JsonArray([
                .. table.Columns.Select(column => new JsonObject
                {
                    ["name"] = column.Name,
                    ["key"] = column.Key,
                    ["kind"] = Parameter.KeywordOf(column.Kind),
                }),
            ]),
            ["preview"] = JsonSerializer.SerializeToNode(table.Preview()),
            ["isRaster"] = table.Table is RasterTable,
            ["pointAxes"] = table.PointAxes,
        };

    private static void AddSites(JsonObject json, Data data, Request request)
    {
        var outline = new MapOutline(data, request);
        int[] sampled = [.. PointSets.SampleIndices(data.Samples.Count, MaxSites).Distinct().Order()];
        void Place(JsonObject owner, Crs? crs)
        {
            Locations sites = data.SitesIn(crs, DataInput.DataCrs.Name, request.Work);
            owner[Box.Name] = JsonSerializer.SerializeToNode(outline.BoxAround(sites, crs));
            owner[Sites.Name] = JsonSerializer.SerializeToNode(
                sampled.Select(row => PointSets.At(sites, row).Append(data.Samples.Values[row]))
            );
        }

        json["dataCrs"] = data.Crs?.ToString();
        json["unit"] = data.Crs is { IsGeographic: true } ? "degree" : data.Crs?.LinearUnit;
        json["count"] = data.Samples.Count;
        json["bands"] = JsonSerializer.SerializeToNode(outline.Bands);
        Place(json, data.Crs);
        if (outline.WhyNotInDegrees() is { } reason)
        {
            request.Warnings.Add(reason);
        }
        else if (data.Crs is not null)
        {
            json["lonLat"] = new JsonObject();
            Place(json["lonLat"]!.AsObject(), Crs.LonLat);
        }
    }
}
