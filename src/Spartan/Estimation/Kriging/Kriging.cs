using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Simple, ordinary, universal and external-drift kriging, from all the data or from neighbourhoods.</summary>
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
        memory.Reserve(160.0 * samples.Count, "Indexing the data");
        var setup = new KrigingSetup(model, samples, options);
        return options.MaxDistance is null && !(options.Neighbors < setup.Data.Count)
            ? new GlobalKriging(setup, memory, cancellation)
            : new LocalKriging(setup, memory);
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
        KrigingTargets places = Setup.Targets(targets, drift);
        Require.Length(estimate.Length, targets.Count, nameof(estimate));
        Require.Length(variance.Length, targets.Count, nameof(variance));
        fixed (
            double* estimates = estimate,
                variances = variance
        )
        {
            Predict(places, estimates, variances, cancellation);
        }

        // Rounding in x0 + i·dx must not decide whether a cell is a data location, since a nugget makes the estimate jump there.
        Span<double> site = stackalloc double[targets.Dimension];
        for (int i = 0; targets is Grid grid && Setup.ReturnsData && i < Setup.Data.Count; i++)
        {
            Setup.Data.Sites.GetPoint(i, site);
            if (grid.CellAt(site) is >= 0 and int cell)
                (estimate[cell], variance[cell]) = (Setup.Data.Observed[i], 0);
        }

        RefuseOverflow(estimate, variance);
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
            LeaveOneOut(estimates, variances, cancellation);
        }

        RefuseOverflow(estimate, variance);
        return new CrossValidation(
            Setup.Original.Observed,
            Array.ConvertAll(Setup.Location, i => estimate[i]),
            Array.ConvertAll(Setup.Location, i => variance[i]),
            Setup.Options.MeasurementError
        );
    }

    /// <summary>
    /// Kriges several sets of values about a mean of 0, and adds each result to its field. The values are a panel with a row for
    /// each datum and room for a row for each trend term; it may be overwritten.
    /// </summary>
    internal abstract void AddInterpolated(
        KrigingTargets targets,
        MatrixView values,
        int sets,
        double* fields,
        CancellationToken cancellation
    );

    private protected abstract void Predict(KrigingTargets targets, double* estimate, double* variance, CancellationToken cancellation);

    private protected abstract void LeaveOneOut(double* estimate, double* variance, CancellationToken cancellation);

    private static void RefuseOverflow(ReadOnlySpan<double> estimate, ReadOnlySpan<double> variance)
    {
        for (int i = 0; i < estimate.Length; i++)
        {
            if (!double.IsNaN(variance[i]) && !(double.IsFinite(estimate[i]) && double.IsFinite(variance[i])))
                throw Require.BeyondFloat64("The estimate");
        }
    }
}
