using Spartan.Models;
using Spartan.Service.Binding;
using Spartan.Service.Inputs;
using Spartan.Service.Pipeline;

namespace Spartan.Service.Features;

/// <summary>What all the tiles of one map share: one realisation of the waves field, on the Web Mercator plane.</summary>
/// <param name="Model">The covariance model.</param>
/// <param name="Realization">Which realisation, with its mean and transform.</param>
/// <param name="Pixels">The pixels along a tile's side.</param>
/// <param name="GroundScale">The model's metres in one metre of the map.</param>
/// <param name="Rescale">The values at the ends of the colours, unless the user gives others.</param>
internal sealed record TileSet(
    CovarianceModel Model,
    Ensemble Realization,
    int Pixels,
    double GroundScale,
    (double Minimum, double Maximum) Rescale
)
{
    public const string Tag = "Map tiles",
        Example = """ "model": {"type": "spartan", "variance": 1, "eta1": 1000, "xi": 2000}, "seed": 4 """;

    public const int MaxZoom = 30;

    /// <summary>Where the square of Web Mercator ends.</summary>
    public const double MaxLatitude = 85.0511287798066;

    // The colours span this many standard deviations on either side of the mean.
    private const double ColorDeviations = 3;

    private static readonly Parameter<long> Seed = Parameter
        .Integer<long>("seed", "Every tile of a map needs the same seed.", FieldTransform.Seeds)
        .Required();
    private static readonly Parameter<long> FirstRealization = Parameter
        .Integer<long>("firstRealization", "Which realisation of the seed.", FieldTransform.Seeds)
        .WithDefault(0);
    private static readonly Parameter<int> TileSize = Parameter
        .OneOf("tileSize", "The pixels along a tile's side.", 256, 512)
        .WithDefault(256);

    private static readonly Parameter<double> Latitude = Parameter
        .Number(
            "latitude",
            "Makes lengths ground metres at this latitude; at the equator they are EPSG:3857 metres.",
            Interval.From(-MaxLatitude, MaxLatitude)
        )
        .WithDefault(0);

    public static Declaration[] Parameters { get; } =
    [ModelInput.Model, Seed, FirstRealization, TileSize, Latitude, .. FieldTransform.Options];

    public static TileSet Read(Request request)
    {
        CovarianceModel model = ModelInput.Read(request);
        if (model.Dimension != 2)
            throw request.Get(ModelInput.Model).Invalid(ModelInput.Dimension, $"must be 2 for tiles, but is {model.Dimension}");
        if (model.Nugget > 0)
            request.Warnings.Add("A pixel is a mean over its area, in which the nugget averages to 0.");
        var realization = new Ensemble(request.Get(Seed), request.Get(FirstRealization), Count: 1, FieldTransform.Read(request));
        double spread = ColorDeviations * Math.Sqrt(model.Variance);
        double[] ends = [-spread, spread];
        realization.Transform.Apply(ends, request.Work.Cancellation);
        return double.IsFinite(ends[1])
            ? new TileSet(model, realization, request.Get(TileSize), double.CosPi(request.Get(Latitude) / 180), (ends[0], ends[1]))
            : throw FieldTransform.Overflow();
    }
}
