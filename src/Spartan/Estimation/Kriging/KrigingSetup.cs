using Spartan.Geometry;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Places to krige, with the drift covariates there.</summary>
internal sealed record KrigingTargets(Locations Places, double[][] Drift)
{
    public int Count => Places.Count;
}

/// <summary>A checked kriging problem: the model, the data with repeated locations merged, and the trend.</summary>
internal sealed class KrigingSetup
{
    /// <summary>
    /// The least share of the sill that a datum may add to what the others already say. Covariances are right to about 1e-15, so
    /// this keeps five digits of the smallest pivot.
    /// </summary>
    public const double PivotFloor = 1e-10;

    public KrigingSetup(CovarianceModel model, Samples samples, KrigingOptions options)
    {
        model.RequireDimensionOf(samples.Sites, "data");
        if (options.Mean is not null && (options.Trend != Trend.Constant || samples.Covariates.Length > 0))
            throw Require.Invalid("mean", "is for simple kriging, and cannot be given with a trend or drift columns");
        (Model, Original, Options) = (model, samples, options);
        (Data, Location) =
            options.MeasurementError > 0 ? (samples, [.. Enumerable.Range(0, samples.Count)]) : samples.MergeRepeats(Warnings);
        Basis = new TrendBasis(options.Mean is null ? options.Trend : null, Data);
        Mean = options.Mean ?? Data.Observed.Min() / 2 + Data.Observed.Max() / 2;
    }

    public CovarianceModel Model { get; }

    public KrigingOptions Options { get; }

    public Samples Original { get; }

    public Samples Data { get; }

    /// <summary>The row of <see cref="Data"/> for each original row.</summary>
    public int[] Location { get; }

    public TrendBasis Basis { get; }

    /// <summary>Taken from the values before kriging and added after: the known mean, or an offset that would cost digits.</summary>
    public double Mean { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Whether the estimate at a data location is the datum.</summary>
    public bool ReturnsData => Options.MeasurementError == 0 && Data.Covariates.Length == 0;

    public KrigingTargets Targets(Locations places, IReadOnlyList<double[]>? drift)
    {
        Model.RequireDimensionOf(places, places is Grid ? "grid" : "points");
        Require.Length(drift?.Count ?? 0, Data.Covariates.Length, nameof(drift));
        // A grid is matched to the sites from their side, which is quicker.
        if (places is not Grid && Model.Nugget > 0)
            places = MappedLocations.Snapped(places, Data.Sites);
        return new KrigingTargets(places, Samples.CheckedDrift(drift, places.Count));
    }

    public NotComputableException Singular()
    {
        double cure = Math.Pow(10, Math.Ceiling(Math.Log10(100 * PivotFloor * Model.Sill)));
        return new NotComputableException(
            Invariant($"The kriging system is singular: the model is too smooth for such close sites. A nugget of {cure:G3} cures it.")
        );
    }
}
