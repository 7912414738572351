using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Readers;
using Side = (double Minimum, double Maximum);

namespace Spartan.Service.Features;

/// <summary>The edge of what a request would map: its mask's polygons, or else its raster.</summary>
internal sealed class MapOutline
{
    // The box ends this share of the sites' longer side beyond them, or a national raster would leave a survey as a speck.
    private const double MaxReach = 0.5;

    // Along each side of a raster, whose edges may curve in another system.
    private const int LatticePoints = 33;

    private readonly Data _data;
    private readonly Request _request;
    private readonly (Locations Points, Crs? Crs, string Path)? _edge;

    // Polygons that name no system are taken to be in the grid's, so unless they are in degrees, the grid cannot be.
    private readonly bool _holdsGridToDataSystem;

    public MapOutline(Data data, Request request)
    {
        (_data, _request) = (data, request);
        if (CovariateRaster.Read(request, data.Crs) is { } raster)
        {
            Bands = raster.BandNames;
            _edge = (LatticeOver(raster.Grid), raster.Crs, raster.Path);
        }

        if (request.Get(MaskInput.Mask) is { } mask && !MaskInput.IsHull(mask))
        {
            PolygonLayer layer = FileInput.PolygonsOf(mask, request);
            Crs? crs = PolygonCrs.Of(layer, data.AsPlaces, mask.Path, request);
            _edge = (CornersOf(layer, mask.Path), crs, mask.Path);
            _holdsGridToDataSystem = crs != Crs.LonLat && DeclaredCrs.Of(layer.CrsName, mask.Path, []) is null;
        }
    }

    public string[]? Bands { get; }

    /// <summary>A warning, if the data have a system and still cannot be mapped on a grid in EPSG:4326.</summary>
    public string? WhyNotInDegrees()
    {
        if (_data.Crs is not { } crs || crs == Crs.LonLat)
            return null;
        const string Outcome = "so the map cannot be placed on the globe";
        if (crs.TransformTo(Crs.LonLat) is not { } toDegrees)
            return $"{crs} cannot be transformed, {Outcome}.";
        if (_holdsGridToDataSystem)
            return $"{MaskInput.Mask.Name} names no reference system, {Outcome}. Save it with its system.";
        double[] site = new double[2];
        for (int i = 0; i < _data.Sites.Count; i++)
        {
            _request.Work.Cancellation.ThrowIfCancellationRequested();
            _data.Sites.GetPoint(i, site);
            (double longitude, double latitude) = toDegrees.Apply(site[0], site[1]);
            if (!double.IsFinite(longitude + latitude) || (i == _data.Sites.Count / 2 && !crs.Covers(site[0], site[1])))
                return $"The data lie far outside the area that {crs} is for, {Outcome}. Check dataCrs, and that x comes first.";
        }

        return null;
    }

    /// <summary>West, south, east and north, in the system that the sites are given in.</summary>
    public double[] BoxAround(Locations sites, Crs? crs)
    {
        Side[] box = PointSets.Bounds(sites, _request.Work);
        if (_edge is var (points, edgeCrs, path))
        {
            double reach = MaxReach * box.Max(side => side.Maximum - side.Minimum);
            Side[] whole = Reprojections.BoundsIn(
                crs,
                Enumerable.Range(0, points.Count).Select(i => PointSets.At(points, i)),
                edgeCrs,
                path,
                meridian: (box[0].Minimum + box[0].Maximum) / 2,
                _request.Work
            );
            Side Near(Side edge, Side own) => (Math.Max(edge.Minimum, own.Minimum - reach), Math.Min(edge.Maximum, own.Maximum + reach));
            Side[] near = [.. whole.Zip(box, Near)];
            // An edge that misses the sites leaves their own box, where kriging will say so.
            if (near.All(side => side.Minimum < side.Maximum))
            {
                if (crs == _data.Crs && !near.SequenceEqual(whole))
                    _request.Warnings.Add($"{path} reaches far beyond the data, so the box to map covers only the part around them.");
                box = near;
            }
        }

        return [box[0].Minimum, box[1].Minimum, box[0].Maximum, box[1].Maximum];
    }

    private static Grid LatticeOver(Grid cells)
    {
        double Step(int axis) => cells.Cells(axis) * cells.Step(axis) / (LatticePoints - 1);

        return InvalidInputException.Translate(
            _ => CovariateRaster.Parameter.Name,
            () => new Grid(LatticePoints, LatticePoints, dx: Step(0), dy: Step(1), x0: cells.LowerEdge(0), y0: cells.LowerEdge(1))
        );
    }

    private PointSet CornersOf(PolygonLayer layer, string path)
    {
        IEnumerable<double[]> rings = layer.OuterRings;
        // Once here, and once in the point set.
        _request.Work.Memory.Reserve(2.0 * sizeof(double) * rings.Sum(ring => (long)ring.Length), $"Reading {path}");
        return InvalidInputException.Translate(_ => path, () => new PointSet(rings.SelectMany(ring => ring).ToArray(), 2));
    }
}
