using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Simple, ordinary, universal and external-drift kriging (Matheron 1963), from all the data or from neighbourhoods.</summary>
public abstract unsafe class Kriging
{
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
        return options.MaxDistance is null && setup.NeighbourLimit is null
            ? new GlobalKriging(setup, memory, cancellation)
            : new LocalKriging(setup, memory, cancellation);
    }

    /// <summary>Estimates the field. Both results are NaN at a target whose neighbours are none, or too few for the trend.</summary>
    /// <param name="targets">Where to estimate.</param>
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
        KrigingTargets places = Setup.BorrowTargets(targets, drift, cancellation);
        Require.Length(estimate.Length, targets.Count, nameof(estimate));
        Require.Length(variance.Length, targets.Count, nameof(variance));
        fixed (
            double* estimates = estimate,
                variances = variance
        )
        {
            Run(new Prediction(Setup, places, estimates, variances), cancellation);
        }

        if (targets is Grid grid && Setup.ReturnsData)
            PutDataOnTheirCells(grid, estimate, variance, cancellation);
        RefuseOverflow(estimate, variance, cancellation);
    }

    /// <summary>
    /// Predicts each location from the others. Rows at one location are left out together, unless they have measurement error.
    /// </summary>
    /// <param name="cancellation">Stops the work.</param>
    public CrossValidation CrossValidate(CancellationToken cancellation = default)
    {
        double[] estimate = new double[Setup.Data.Count],
            variance = new double[Setup.Data.Count];
        fixed (
            double* estimates = estimate,
                variances = variance
        )
        {
            Run(new LeaveOneOut(Setup, estimates, variances), cancellation);
        }

        RefuseOverflow(estimate, variance, cancellation);
        double[] ForEachRow(double[] atLocations) => Setup.Location is { } rows ? Array.ConvertAll(rows, i => atLocations[i]) : atLocations;
        return new CrossValidation(Setup.Original, Setup.Options, ForEachRow(estimate), ForEachRow(variance), Setup.Location, folds: null);
    }

    /// <inheritdoc cref="Interpolation"/>
    internal void AddInterpolated(KrigingTargets targets, MatrixView values, int sets, double* fields, CancellationToken cancellation) =>
        Run(new Interpolation(targets, values, sets, fields), cancellation);

    /// <summary>Chooses the data of each of the job's targets, and has the job answer it.</summary>
    private protected abstract void Run(KrigingJob job, CancellationToken cancellation);

    private static void RefuseOverflow(ReadOnlySpan<double> estimate, ReadOnlySpan<double> variance, CancellationToken cancellation)
    {
        for (int i = 0; i < estimate.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!double.IsNaN(variance[i]) && !(double.IsFinite(estimate[i]) && double.IsFinite(variance[i])))
                throw Require.BeyondFloat64("The estimate");
        }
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
                (estimate[cell], variance[cell]) = (Setup.Data.Observed[i], 0);
        }
    }
}
