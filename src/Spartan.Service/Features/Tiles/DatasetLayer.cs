using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Maps;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;
using Spartan.Service.Queue;
using Spartan.Service.Readers;
using Spartan.Service.ReferenceSystems;
using Spartan.Simulation;

namespace Spartan.Service.Features;

/// <summary>
/// A layer of kriging or a conditional field, with all that its tiles share: the solved system, the mask, the covariates and the colours'
/// range. It outlives the request that made it, so it uses that request only while it is made.
/// </summary>
internal sealed class DatasetLayer
{
    private readonly KrigedData _kriged;
    private readonly MapLayer _values;
    private readonly FieldTransform? _fieldTransform;
    private readonly Crs _crs;
    private readonly Reprojection? _fromPixels;
    private readonly Func<Locations, Locations> _toModelSpace;
    private readonly CovariateSurface? _covariates;
    private readonly PolygonMask? _mask;
    private readonly TileSetDescription _description;
    private readonly double _coreSecondsPerPixel;

    public DatasetLayer(Request request)
    {
        Work work = request.Work;
        var source = ModelSource.Read(request);
        KrigingOptions options = KrigingInput.ReadWithTolerance(request);
        Seed = request.Get(TileSet.Seed);
        if (Seed is not null && request.Has(LayersInput.One))
            throw request.Invalid(LayersInput.One, "cannot be given together with seed, which asks for a conditional field");
        (Name, Layer layer) = LayersInput.Read(request, formatHoldsSeveral: false).Layers[0];
        FieldTransform? fieldTransform = Seed is null ? null : FieldTransform.ReadConditional(request);
        long realization = Seed is null ? 0 : request.Get(TileSet.FirstRealization);

        Data data = DataInput.Read(request, source.Dimension, source.Fit);
        _crs = SystemOf(data, request);
        (ModelSpace space, Func<Locations, Locations> besideSites) = (data.Space, data.BesideSites(work));
        _toModelSpace = places => space.Of(besideSites(places));
        _fromPixels = Reprojections.Between(Crs.WebMercator, _crs, DataInput.DataCrs.Name);
        _covariates = CovariatesOf(data, request);
        _mask = MaskInput.Open(request, data.AsPlaces, data, otherwise: Crs.WebMercator);
        (double[] bounds, double[] centre) = LayerExtent.OnMap(data, request);

        _kriged = KrigedData.Of(data, source, options, request);
        DataTransform? transform = _kriged.Data.Transform;
        _fieldTransform = fieldTransform is null ? null : fieldTransform with { OfData = transform };
        _values = Seed is { } seed
            ? MapLayer.Simulated(_kriged.System, seed, realization, work.Memory, work.Cancellation)
            : MapLayer.Kriged(_kriged.System, layer, transform, work.Memory, work.Cancellation);

        PointSet probes = LayerExtent.Probes(data, work);
        (double, double) rescale = Widened(ColorRange(probes, request), request);
        string what = Seed is null ? Name : $"conditional field, seed {Seed}";
        _description = new TileSetDescription($"{request.Get(DataInput.Dataset)!.Text()}: {what}", bounds, rescale)
        {
            Centre = centre,
            Lambda = _kriged.Data.Lambda,
            Warnings = [.. request.Warnings, .. request.Arguments.UnusedWarnings(), .. _kriged.Warnings],
        };

        Locations targets = _toModelSpace(probes);
        var kriging = new KrigingCost(_kriged.Model.Model, data.Samples, options, work) { IsSolved = true };
        Cost cost = Seed is null
            ? kriging.Window(targets, withVariance: layer != Layer.Estimate || transform is not null)
            : kriging.Window(targets, withVariance: false) + CostModel.Fields(_kriged.Model.Model, targets, FieldMethod.Waves, 1);
        _coreSecondsPerPixel = cost.CoreSeconds / probes.Count;
    }

    /// <summary>Everything that a layer depends on.</summary>
    public static Declaration[] Options =>
        [
            DataInput.Dataset,
            .. KrigedData.Parameters,
            LayersInput.One with
            {
                Description = $"With a dataset, {LayersInput.Names}; by default the first.",
            },
            MaskInput.Mask,
            FileInput.TargetSheet,
            TileSet.Seed,
            TileSet.FirstRealization,
            FieldTransform.TransformParameter,
        ];

    /// <summary>The name of a layer of kriging.</summary>
    public string Name { get; }

    /// <summary>The seed, if this is a conditional field.</summary>
    public long? Seed { get; }

    public TileSetDescription Description => _description with { Model = _kriged.Model.Json };

    public Cost CostOf(int pixels) => new(pixels * _coreSecondsPerPixel, "Give fewer neighbors, such as 32.");

    /// <summary>The values at the centres of a tile's pixels. One that is masked, or is nowhere in the data's system, has none.</summary>
    public (Memory<double> Values, KrigingReport Report) Draw(Grid pixels, Work work)
    {
        Locations InDataSystem(Locations some) =>
            _crs == Crs.LonLat ? Globe.FromWebMercator(some) : Reprojections.CarryOrLose(some, _fromPixels);
        // The white noise of a field is drawn from a place's coordinates, so they must be those that /v1/fields has.
        PointSet? Quickly(Func<Locations, Locations> carry) => Seed is null ? SmoothWarp.TryCarry(pixels, carry, work) : null;

        PointSet? targets = Quickly(some =>
            InDataSystem(some) is var carried && SmoothWarp.AreFinite(carried) ? _toModelSpace(carried) : carried
        );
        if (targets is not null && _covariates is null && _mask is null)
            return Evaluate(new Places(pixels, Crs.WebMercator, []), targets, work);

        (PointSet carried, bool[] areNowhere) = Quickly(InDataSystem) is { } all ? (all, []) : Located(InDataSystem(pixels), work);
        Places places = Covered(carried, _mask, work);
        if (areNowhere.Contains(true))
            places = places with { IsMasked = [.. areNowhere.Select((isNowhere, i) => isNowhere || places.IsMasked?[i] == true)] };
        return Evaluate(places, targets ?? _toModelSpace(carried), work);
    }

    private static Crs SystemOf(Data data, Request request)
    {
        if (data.Sites.Dimension != 2)
            throw request.Invalid(DataInput.Dimension, $"must be 2 for tiles, but the data have {data.Sites.Dimension} coordinates");
        DataDoubts.OfSystem(data, request);
        return data.Crs
            ?? throw request.Invalid(
                DataInput.DataCrs,
                "is missing, and the dataset names no reference system, so it has no place on a web map. Give its EPSG code, such as "
                    + "EPSG:4326. Columns named as longitude and latitude need none, unless a value in them is beyond the range of degrees"
            );
    }

    private static CovariateSurface? CovariatesOf(Data data, Request request)
    {
        CovariateRaster? raster = data.Raster ?? CovariateRaster.Read(request, data.Crs) ?? (data.Drift.Count > 0 ? data.OwnRaster : null);
        return raster is not null ? TargetCovariates.SurfaceOf(raster, data.Drift, data.Crs, request)
            : data.Drift.Count == 0 ? null
            : throw request.Invalid(
                CovariateRaster.Parameter,
                "is missing. With driftColumns, tiles need a dataset that has them as bands"
            );
    }

    /// <summary>The places, with the origin in place of each that is nowhere, and a mark for those.</summary>
    private static (PointSet, bool[]) Located(Locations places, Work work)
    {
        bool[] areNowhere = work.Allocate<bool>(places.Count, "The mask");
        void Locate(int place, Span<double> point)
        {
            places.GetPoint(place, point);
            areNowhere[place] = !double.IsFinite(point[0] + point[1]);
            if (areNowhere[place])
                point.Clear();
        }

        return (PointSets.Build(places.Count, dimension: 2, Locate, DataInput.DataCrs.Name, work), areNowhere);
    }

    /// <summary>Places in the data's system, with their covariates and their mask.</summary>
    private Places Covered(PointSet points, PolygonMask? mask, Work work)
    {
        var places = new Places(points, _crs, []);
        if (_covariates is not null)
            places = TargetCovariates.FromSurface(places, _covariates, _kriged.Data.Samples, work);
        return mask?.Apply(places, work) ?? places;
    }

    private (Memory<double> Values, KrigingReport Report) Evaluate(Places places, Locations targets, Work work)
    {
        var kept = new MaskedTargets(places, work);
        Memory<double> values = work.Rent(targets.Count, "The tile");
        KrigingReport report = _values.Evaluate(
            kept.Of(targets),
            values[..kept.Count],
            kept.Of(places.Drift, work),
            work.Memory,
            work.Cancellation
        );
        _fieldTransform?.Apply(values.Span[..kept.Count], work.Cancellation);
        kept.Spread(values.Span);
        return values.Span.Contains(double.PositiveInfinity) ? throw FieldTransform.Overflow() : (values, report);
    }

    private static (double, double) Widened((double Minimum, double Maximum) range, Request request)
    {
        if (range.Minimum < range.Maximum)
            return range;
        request.Warnings.Add("The layer has one value near the data, so its colours have no range of their own. Give rescale.");
        return (range.Minimum, range.Minimum + Math.Max(1, Math.Abs(range.Minimum)));
    }

    /// <summary>The probes that the mask leaves, with more over the mask itself, which may be far larger or smaller than the data's area.</summary>
    private Places Visible(PointSet nearData, Request request)
    {
        if (_mask is null)
            return Covered(nearData, mask: null, request.Work);
        Places near = Covered(nearData, _mask, request.Work);
        if (LayerExtent.WithMask(nearData, _mask, near.MaskedCount < nearData.Count, request.Work) is { } probes)
        {
            Places all = Covered(probes, _mask, request.Work);
            if (all.MaskedCount < probes.Count)
                return all;
        }

        request.Warnings.Add(
            "mask leaves little or nothing of the data's area. Check that it is in the system that it names, or else in theirs."
        );
        return Covered(nearData, mask: null, request.Work);
    }

    /// <summary>The extremes of the layer at the probes, but for the ends that a probability or a spread has by its nature.</summary>
    private (double, double) ColorRange(PointSet probes, Request request)
    {
        Places places = Visible(probes, request);

        // This is done for a probability too, so that whatever the system has left undone is done once, here.
        (Memory<double> values, KrigingReport report) = Evaluate(places, _toModelSpace(places.Locations), request.Work);
        request.Warnings.AddRange(report.Warnings);
        (double minimum, double maximum) = Extremes.Of(values.Span);
        return (Seed is null ? Name.Split(':')[0] : "") switch
        {
            LayersInput.Above or LayersInput.Below => (0, 1),
            _ when double.IsNaN(minimum) => throw new NotComputableException(
                "The layer has no value near the data. Check that any raster covers them, and that the neighbours are enough for the trend."
            ),
            LayersInput.Variance or LayersInput.Deviation => (0, maximum),
            _ => (minimum, maximum),
        };
    }
}
