using Spartan.Geometry;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>A checked kriging problem: the model, the data with repeated locations merged, and the trend.</summary>
internal sealed class KrigingSetup
{
    private KdTree? _tree;

    public KrigingSetup(CovarianceModel model, Samples samples, KrigingOptions options, MemoryBudget memory, CancellationToken cancellation)
    {
        model.RequireDimensionOf(samples.Sites, "data");
        if (options.Mean is not null && (options.Trend != Trend.Constant || samples.Covariates.Length > 0))
            throw Require.Invalid("mean", "is for simple kriging, and cannot be given with a trend or drift columns");
        if (options.Mean is not null && model.IsUnbounded)
            throw Require.Invalid("mean", "cannot be given with a power model, whose field has no mean to know. Leave it out");
        (GivenModel, Model, Original, Options) = (model, model.BoundedOn(samples.Sites), samples, options);
        (Data, Location) = options.MeasurementError > 0 ? (samples, null) : samples.MergeRepeats(Warnings, memory, cancellation);
        memory.Reserve((double)KdTree.BytesPerPoint * Data.Count, "Indexing the data");
        Basis = BasisFor(Data, cancellation);
        Mean = options.Mean ?? Data.Midrange();
        if (UnitDoubts.OfSites(this, cancellation) is { } doubt)
        {
            Warnings.Add(doubt);
            HasDoubtfulUnits = true;
        }
    }

    public CovarianceModel GivenModel { get; }

    /// <summary>The same with a sill. An unknown mean makes the weights add up to 1, so it does not matter which.</summary>
    public CovarianceModel Model { get; }

    public KrigingOptions Options { get; }

    public Samples Original { get; }

    public Samples Data { get; }

    /// <summary>The row of <see cref="Data"/> for each original row; null if no rows were merged.</summary>
    public int[]? Location { get; }

    public TrendBasis Basis { get; }

    /// <summary>Taken from the values before kriging and added after: the known mean, or an offset that would cost digits.</summary>
    public double Mean { get; }

    public List<string> Warnings { get; } = [];

    /// <summary>Whether one of the warnings already asks for the model's units to be checked.</summary>
    public bool HasDoubtfulUnits { get; }

    /// <summary>Whether the estimate at a data location is the datum, unless that has an error of its own.</summary>
    public bool ReturnsData => Options.MeasurementError == 0 && Data.Covariates.Length == 0;

    /// <summary>The most data that a target may use, if that is fewer than all.</summary>
    public int? NeighbourLimit => Options.Neighbors < Data.Count ? Options.Neighbors : null;

    public bool Returns(int datum) => ReturnsData && Data.ErrorAt(datum) == 0;

    /// <summary>The whole variance of a datum's measurement error.</summary>
    public double ErrorAt(int datum) => Options.MeasurementError + Data.ErrorAt(datum);

    /// <summary>The trend, centred and scaled to some of the data.</summary>
    public TrendBasis BasisFor(Samples data, CancellationToken cancellation) =>
        new(Options.Mean is null ? Options.Trend : null, data, cancellation);

    /// <summary>The tree of the sites, built when it is first needed. Threads that race for it build equal trees.</summary>
    public KdTree Tree(CancellationToken cancellation) => _tree ??= new KdTree(Data.Sites, Data.Count, cancellation: cancellation);

    /// <summary>Checked targets for one call, which read the caller's drift columns in place.</summary>
    public KrigingTargets BorrowTargets(Locations places, IReadOnlyList<double[]>? drift, CancellationToken cancellation)
    {
        Model.RequireDimensionOf(places, places is Grid ? "grid" : "points");
        int? withinBlocks = places.AreBlocks ? places.BlockAt(0)!.Drift?.Count : null;
        Require.Length((drift?.Count ?? 0) + (withinBlocks ?? 0), Data.Covariates.Length, nameof(drift));
        if (withinBlocks is not null && drift?.Count > 0)
            throw Require.Invalid(nameof(drift), "cannot be given for blocks that have covariates of their own");
        // A grid is matched to the sites from their side, which is quicker.
        if (places is not Grid && !places.AreBlocks && Model.Nugget > 0)
            places = MappedLocations.Snapped(places, Data.Sites, Tree(cancellation));
        return new KrigingTargets(places, Samples.CheckedDrift(drift, places.Count, cancellation));
    }

    /// <summary>Checked targets to keep, with their own copy of the drift columns.</summary>
    public KrigingTargets Targets(Locations places, IReadOnlyList<double[]>? drift, MemoryBudget memory, CancellationToken cancellation)
    {
        KrigingTargets borrowed = BorrowTargets(places, drift, cancellation);
        memory.Reserve(8.0 * borrowed.Count * borrowed.Drift.Length, "The drift at the targets");
        double[] Copy(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return [.. column];
        }

        return borrowed with
        {
            Drift = Array.ConvertAll(borrowed.Drift, Copy),
        };
    }

    public NotComputableException UndeterminedTrend() =>
        TrendBasis.Undetermined(
            Location is null ? "" : " Rows at one location are averaged, with their drift, unless they have a measurement error."
        );

    public double[] LessMean() => Array.ConvertAll(Data.Observed, value => value - Mean);

    public NotComputableException OutOfTolerance(double reached) =>
        new(
            Invariant(
                $"Kriging from all the data reached an error of {reached:G2} of the model's standard deviation, and tolerance is {Options.Tolerance}. "
            ) + "Raise the tolerance, or give neighbors. If the model is very smooth, a larger nugget helps too."
        );

    public NotComputableException Singular()
    {
        double cure = Math.Pow(10, Math.Ceiling(Math.Log10(Pivots.SafeNugget * Model.Sill)));
        return new NotComputableException(
            Invariant($"The kriging system is singular: the model is too smooth for such close sites. A nugget of {cure:G3} cures it.")
                + (
                    Options.MeasurementError > 0 || Data.ErrorVariances is not null
                        ? " Rows at one location share their nugget, and need a measurement error that large, or none."
                        : ""
                )
        );
    }
}
