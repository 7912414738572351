using Spartan.Estimation;
using Spartan.Service.Binding;

namespace Spartan.Service.Inputs;

/// <summary>The mean and the neighbourhood, for kriging, cross-validation and conditional fields.</summary>
internal static class KrigingInput
{
    /// <summary>A model and a table for the examples.</summary>
    public const string Example =
        """ "model": {"type": "spartan", "variance": 0.8, "eta1": 2, "xi": 12, "nugget": 0.01}, """ + DataInput.Example;

    private static readonly Parameter<int?> Neighbors = Parameter.Integer<int>(
        "neighbors",
        "Uses only this many of the nearest data; by default all.",
        Interval.From(1, int.MaxValue)
    );

    private static readonly Parameter<double?> MaxDistance = Parameter.Number(
        "maxDistance",
        "Uses only the data within this distance.",
        Interval.Above(0)
    );

    private static readonly Parameter<SearchMetric> Search = Parameter
        .Choice<SearchMetric>("search", "Measures a neighbourhood by plain distance, as gstat does, or under the model's anisotropy.")
        .WithDefault(SearchMetric.Distance);

    /// <summary>A field's tolerance is another one, so only the routes that krige list this.</summary>
    public static Parameter<double> Tolerance { get; } =
        Parameter
            .Number(
                "tolerance",
                "Where the system is solved by iteration, the largest error of an estimate, as a share of the model's standard deviation.",
                Interval.Above(0, 1)
            )
            .WithDefault(new KrigingOptions().Tolerance);

    public static Declaration SolverError { get; } =
        new("solverError", ValueKind.Number, "Where the system was solved by iteration, the error that was reached.");

    public static Parameter<double> MeasurementError { get; } =
        Parameter
            .Number("measurementError", "The variance of noise in the data; with it, kriging smooths.", Interval.From(0))
            .WithDefault(0);

    public static Parameter<double?> Mean { get; } = Parameter.Number("mean", "The known mean, for simple kriging.");

    public static Parameter<Trend> Trend { get; } =
        Parameter.Choice<Trend>("trend", "The form of the unknown mean.").WithDefault(Estimation.Trend.Constant);

    /// <summary>All but <see cref="Mean"/>, which a field has in any case.</summary>
    public static Declaration[] Options { get; } = [Trend, Neighbors, MaxDistance, Search, MeasurementError];

    public static KrigingOptions Read(Request request) =>
        request.Has(Mean) && request.Has(Trend)
            ? throw request.Invalid(Mean, "is for simple kriging, and cannot be given with a trend")
            : new KrigingOptions
            {
                Mean = request.Get(Mean),
                Trend = request.Get(Trend),
                Neighbors = request.Get(Neighbors),
                MaxDistance = request.Get(MaxDistance),
                // Left unread without a neighbourhood, it is reported as having no effect.
                Search = HasNeighbourhood(request) ? request.Get(Search) : default,
                MeasurementError = request.Get(MeasurementError),
            };

    /// <summary>Left unread with a neighbourhood, the tolerance is reported as having no effect.</summary>
    public static KrigingOptions ReadWithTolerance(Request request) =>
        HasNeighbourhood(request) ? Read(request) : Read(request) with { Tolerance = request.Get(Tolerance) };

    /// <summary>Counts the targets that a neighbourhood has left with no value, besides so many that are masked.</summary>
    public static string[] GapWarnings(ReadOnlySpan<double> values, int masked = 0) =>
        values.Count(double.NaN) - masked is > 0 and int gaps
            ? [$"{gaps} of {values.Length - masked} targets have no neighbour, or too few for the trend, and so no value."]
            : [];

    private static bool HasNeighbourhood(Request request) => request.Has(Neighbors) || request.Has(MaxDistance);
}
