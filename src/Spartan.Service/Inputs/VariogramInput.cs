using Spartan.Estimation;
using Spartan.Service.Binding;

namespace Spartan.Service.Inputs;

/// <summary>The bins and direction of an empirical variogram, for its own route and for a fit.</summary>
internal static class VariogramInput
{
    private static readonly VariogramOptions Defaults = new();

    private static readonly Parameter<double?> MaxLag = Parameter.Number(
        "maxLag",
        "The largest distance; by default 0.33333 of the bounding box's diagonal.",
        Interval.Above(0)
    );

    private static readonly Parameter<int> Bins = Parameter
        .Integer<int>("bins", "The number of bins, each closed above.", Interval.From(1, VariogramOptions.MaxBins))
        .WithDefault(Defaults.Bins);

    public static Parameter<double?> Azimuth { get; } =
        Parameter.Number("azimuth", "Takes only pairs in this direction, in degrees clockwise from north.", ModelInput.Angles);

    private static readonly Parameter<double> AngleTolerance = Parameter
        .Number("angleTolerance", "The degrees on either side of the direction.", Interval.From(0, 90))
        .WithDefault(Defaults.AngleTolerance);

    private static readonly Parameter<VariogramEstimator> Estimator = Parameter
        .Choice<VariogramEstimator>("estimator", "Matheron's estimator, or the robust one of Cressie and Hawkins.")
        .WithDefault(Defaults.Estimator);

    public static Declaration[] Options { get; } = [MaxLag, Bins, Azimuth, AngleTolerance, Estimator];

    public static VariogramOptions Read(Request request, bool hasDirection = false) =>
        new()
        {
            MaxLag = request.Get(MaxLag),
            Bins = request.Get(Bins),
            Azimuth = request.Get(Azimuth),
            // Left unread without a direction, it is reported as having no effect.
            AngleTolerance = hasDirection || request.Has(Azimuth) ? request.Get(AngleTolerance) : AngleTolerance.Default,
            Estimator = request.Get(Estimator),
        };
}
