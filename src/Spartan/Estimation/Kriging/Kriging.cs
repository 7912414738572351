using System.Buffers;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Simple, ordinary, universal and external-drift kriging (Matheron 1963), from all the data or from neighbourhoods.</summary>
public abstract unsafe class Kriging
{
    // With fewer data than this, a target's sum over them all costs no more than its near field would.
    private const int MinLocationsForFastSums = 1000;

    // Estimates lose nothing by fast sums, so they take them from about a second's work. Exact variances are worth half a minute.
    private const double MaxDirectCovariances = 2e9,
        MaxExactMultiplyAdds = 2e12,
        MultiplyAddsPerCovariance = 60;

    private protected Kriging(KrigingSetup setup) => Setup = setup;

    /// <summary>What was done to the data, such as averaging repeated locations.</summary>
    public IReadOnlyList<string> Warnings => Setup.Warnings;

    internal KrigingSetup Setup { get; }

    /// <summary>Prepares kriging: factors the global system, or indexes the sites.</summary>
    /// <param name="model">The covariance model.</param>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">The mean and the neighbourhood.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Kriging Create(
        CovarianceModel model,
        Samples samples,
        KrigingOptions? options = null,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    )
    {
        options ??= new KrigingOptions();
        memory ??= MemoryBudget.OfMachine();
        var setup = new KrigingSetup(model, samples, options, memory, cancellation);
        // CrossValidate takes no budget, so its estimates and variances are reserved here: for the locations, and for merged rows.
        memory.Reserve(2.0 * sizeof(double) * (setup.Data.Count + (setup.Location?.Length ?? 0)), "Kriging");
        return options.MaxDistance is not null || setup.NeighbourLimit is not null ? new LocalKriging(setup, memory, cancellation)
            : setup.Data.Count <= KrigingOptions.MaxGlobalPoints ? new GlobalKriging(setup, memory, cancellation)
            : ManyLocations.Choose(setup, memory, cancellation);
    }

    /// <summary>
    /// Whether kriging from all the data takes fast sums, and so has a <see cref="KrigingReport.SolverError"/> and approximate variances.
    /// It usually does above <see cref="KrigingOptions.MaxGlobalPoints"/>, and for targets that would take long one by one.
    /// </summary>
    /// <param name="locations">The number of the data's locations.</param>
    /// <param name="points">The number of points to estimate at, counting those within cells.</param>
    /// <param name="variances">The number of variances.</param>
    public static bool UsesFastSums(int locations, double points, double variances) =>
        locations > KrigingOptions.MaxGlobalPoints || AreManyTargets(locations, points, variances);

    /// <summary>Estimates the field. Both results are NaN at a target whose neighbours are none, or too few for the trend.</summary>
    /// <param name="targets">Points, a grid's centres, or <see cref="Blocks"/> to take the mean over.</param>
    /// <param name="estimate">An estimate for each target.</param>
    /// <param name="variance">The variance of each estimate's error.</param>
    /// <param name="drift">The samples' drift covariates, at the targets.</param>
    /// <param name="cancellation">Stops the work.</param>
    public void Predict(
        Locations targets,
        Span<double> estimate,
        Span<double> variance,
        IReadOnlyList<double[]>? drift = null,
        CancellationToken cancellation = default
    )
    {
        Require.Length(estimate.Length, targets.Count, nameof(estimate));
        Require.Length(variance.Length, targets.Count, nameof(variance));
        Krige(
            Setup.BorrowTargets(targets, drift, cancellation),
            transform: null,
            estimate,
            variance,
            MemoryBudget.OfMachine(),
            cancellation
        );
    }

    /// <summary>
    /// Computes layers, and nothing that they do not need. Each is NaN at a target whose neighbours are none, or too few for the trend.
    /// </summary>
    /// <param name="targets">Points, a grid's centres, or <see cref="Blocks"/> to take the mean over.</param>
    /// <param name="layers">What is wanted, each with room for a value at every target.</param>
    /// <param name="transform">The transform that the samples went through. The layers are then in the units before it.</param>
    /// <param name="drift">The samples' drift covariates, at the targets.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops the work.</param>
    public KrigingReport PredictLayers(
        Locations targets,
        IReadOnlyList<(Layer Layer, Memory<double> Values)> layers,
        DataTransform? transform = null,
        IReadOnlyList<double[]>? drift = null,
        MemoryBudget? memory = null,
        CancellationToken cancellation = default
    )
    {
        Require.Between(layers.Count, 1, int.MaxValue, nameof(layers));
        Memory<double>[] values = [.. layers.Select(layer => layer.Values)];
        Array.ForEach(values, room => Require.Length(room.Length, targets.Count, nameof(layers)));
        memory ??= MemoryBudget.OfMachine();
        var wanted = new LayerValues([.. layers.Select(layer => layer.Layer)], transform, targets.AreBlocks);
        using IMemoryOwner<double>? spare =
            wanted.NeedVariance && values.Length == 1 ? memory.Rent(targets.Count, "The kriged values") : null;
        Memory<double> variance = wanted.NeedVariance ? spare?.Memory ?? values[1] : default;
        KrigingReport report = Krige(
            Setup.BorrowTargets(targets, drift, cancellation),
            transform,
            values[0].Span,
            variance.Span,
            memory,
            cancellation
        );
        wanted.Write(values[0], variance, values, cancellation);
        return new KrigingReport(
            [.. report.Warnings, .. wanted.Warnings, .. UnitDoubts.OfTargets(Setup, targets, cancellation)],
            report.SolverError
        );
    }

    /// <summary>
    /// Predicts each location from the others. Rows at one location are left out together, unless they have measurement error.
    /// </summary>
    /// <param name="cancellation">Stops the work.</param>
    public CrossValidation CrossValidate(CancellationToken cancellation = default)
    {
        double[] estimate = new double[Setup.Data.Count],
            variance = new double[Setup.Data.Count];
        KrigingReport report;
        fixed (
            double* estimates = estimate,
                variances = variance
        )
        {
            report = LeaveOneOut(estimates, variances, cancellation);
        }

        double[] ForEachRow(double[] atLocations) => Setup.Location is { } rows ? Array.ConvertAll(rows, i => atLocations[i]) : atLocations;
        return new CrossValidation(Setup.Original, Setup.Options, ForEachRow(estimate), ForEachRow(variance), Setup.Location, folds: null)
        {
            Warnings = report.Warnings,
            SolverError = report.SolverError,
        };
    }

    /// <inheritdoc cref="Interpolation"/>
    internal abstract void AddInterpolated(
        KrigingTargets targets,
        MatrixView values,
        int sets,
        double* fields,
        CancellationToken cancellation
    );

    /// <summary>Does once all that the targets have no part in, for values that are to be kriged to many thousands of them at a time.</summary>
    internal abstract Interpolant Interpolate(double[] values, MemoryBudget memory, CancellationToken cancellation);

    /// <summary>The kriging that best serves many calls for the variances of many thousands of targets.</summary>
    internal virtual Kriging ForManyVariances(MemoryBudget memory) => this;

    /// <summary>A null variance is not computed. Only blocks need the transform here, and are then in the data's units.</summary>
    internal abstract KrigingReport Estimate(
        KrigingTargets targets,
        DataTransform? transform,
        double* estimate,
        double* variance,
        MemoryBudget memory,
        CancellationToken cancellation
    );

    /// <summary>Predicts each of the setup's data from the others.</summary>
    internal abstract KrigingReport LeaveOneOut(double* estimate, double* variance, CancellationToken cancellation);

    private protected static bool AreManyTargets(int locations, double points, double variances) =>
        locations > MinLocationsForFastSums
        && (
            variances == 0
                ? points * locations > MaxDirectCovariances
                : points * locations * MultiplyAddsPerCovariance + variances * locations * locations / 2 > MaxExactMultiplyAdds
        );

    private KrigingReport Krige(
        KrigingTargets targets,
        DataTransform? transform,
        Span<double> estimate,
        Span<double> variance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        KrigingReport report;
        fixed (
            double* estimates = estimate,
                variances = variance
        )
        {
            report = Estimate(targets, transform, estimates, variances, memory, cancellation);
        }

        if (targets.Places is Grid grid && Setup.ReturnsData)
            PutDataOnTheirCells(grid, estimate, variance, cancellation);
        return report;
    }

    /// <summary>
    /// Rounding in x0 + i·dx must not decide whether a cell is a data location, since a nugget makes the estimate jump there.
    /// </summary>
    private void PutDataOnTheirCells(Grid grid, Span<double> estimate, Span<double> variance, CancellationToken cancellation)
    {
        Span<double> site = stackalloc double[grid.Dimension];
        for (int i = 0; i < Setup.Data.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Setup.Data.Sites.GetPoint(i, site);
            if (Setup.Returns(i) && grid.CellAt(site) is >= 0 and int cell)
            {
                estimate[cell] = Setup.Data.Observed[i];
                if (!variance.IsEmpty)
                    variance[cell] = 0;
            }
        }
    }
}
