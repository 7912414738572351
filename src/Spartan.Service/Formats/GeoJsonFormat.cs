using System.Text.Json;
using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;

namespace Spartan.Service.Formats;

/// <summary>Points or areas as features with their values, or a 2-D grid as contour lines, in the targets' own system.</summary>
internal sealed class GeoJsonFormat() : Format("geojson", "application/geo+json", secondsPerValue: 3e-7)
{
    public override Declaration[] Options => ContourFeatures.Options;

    public override bool HoldsSeveralArrays(Places places) => places.Locations is not Grid;

    public override void RequireHolds(Places places, int arrays)
    {
        if (places is not ({ Areas: not null } or { Locations: Grid { Dimension: 2 } or (not Grid and { Dimension: 2 or 3 }) }))
            throw new InvalidInputException("format", "geojson needs a 2-D grid, areas, or 2-D or 3-D points; use npy, json or csv");
        if (places.Locations is not Grid && (double)places.Locations.Count * arrays > int.MaxValue)
            throw new InvalidInputException("format", $"geojson holds at most {int.MaxValue:N0} values; use npy, or split the ensemble");
    }

    public override Encoder Bind(Request request)
    {
        // Targets that are not listed are a grid. Left unread for the others, the levels are reported as having no effect.
        bool areListed = request.Has(PlacesInput.Points) || request.Has(AreasInput.Areas);
        double[]? levels = areListed ? null : ContourFeatures.ReadLevels(request);
        return (answer, output) =>
        {
            // All that can fail or warn is done before the first byte.
            Action<Utf8JsonWriter> writeFeatures = answer.Arrays is { Grid: not null, Areas: null }
                ? ContourFeatures.Prepare(answer, levels, request)
                : PlaceFeatures.Prepare(answer, request.Work);
            SpartanHeaders.Write(answer, this, output.Headers);

            using Utf8JsonWriter json = JsonFormat.WriterTo(output);
            json.StartCollection(answer);
            writeFeatures(json);
            json.EndCollection();
        };
    }
}
