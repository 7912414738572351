using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>The work of <see cref="CrossValidation.InFolds"/>.</summary>
internal sealed class FoldValidation(
    Samples samples,
    Func<Samples, CovarianceModel> modelOf,
    KrigingOptions options,
    MemoryBudget memory,
    CancellationToken cancellation
)
{
    private const string Purpose = "Cross-validation";

    public CrossValidation Run(Folds folds)
    {
        Require.Length(folds.OfRow.Length, samples.Count, nameof(folds));
        if (folds.Count < 2)
        {
            throw new NotComputableException(
                "All the data are in one location, group or block, so none can be left out. Give smaller groups."
            );
        }

        // The answers, and for one fold at a time the numbers of the rows, a copy of each, and its answer.
        memory.Reserve((4.0 * sizeof(double) + 2 * sizeof(int) + samples.BytesPerRow) * samples.Count, Purpose);
        double[] estimate = new double[samples.Count],
            variance = new double[samples.Count];
        List<KrigingReport> reports = [];
        for (int fold = 0; fold < folds.Count; fold++)
        {
            long mark = memory.Reserved;
            ILookup<bool, int> rows = Enumerable.Range(0, samples.Count).ToLookup(row => folds.OfRow[row] == fold);
            int[] leftOut = [.. rows[true]];
            (double[] estimates, double[] variances, KrigingReport report) = Predict(
                samples.Take([.. rows[false]], cancellation),
                samples.Take(leftOut, cancellation)
            );
            foreach ((int i, int row) in leftOut.Index())
                (estimate[row], variance[row]) = (estimates[i], variances[i]);
            reports.Add(report);
            memory.ReleaseTo(mark);
        }

        return new CrossValidation(samples, options, estimate, variance, folds.OfRow, folds.OfRow)
        {
            Warnings = [.. reports.SelectMany(report => report.Warnings).Distinct()],
            SolverError = reports.Max(report => report.SolverError),
        };
    }

    /// <summary>A fold may take every row of a category with it. Those rows then get no estimate.</summary>
    private (double[] Estimate, double[] Variance, KrigingReport Report) Predict(Samples known, Samples hidden)
    {
        var drift = new DeterminedDrift(known, cancellation);
        Samples training = drift.Of(known);
        var kriging = Kriging.Create(ModelOf(training), training, options, memory, cancellation);
        double[] estimate = new double[hidden.Count],
            variance = new double[hidden.Count];
        KrigingReport report = kriging.PredictLayers(
            hidden.Sites,
            [(Layer.Estimate, estimate), (Layer.Variance, variance)],
            transform: null,
            drift.Of(hidden).Covariates,
            memory,
            cancellation
        );
        for (int i = 0; i < hidden.Count; i++)
        {
            cancellation.Poll(i);
            if (!drift.Covers(hidden, i))
                (estimate[i], variance[i]) = (double.NaN, double.NaN);
        }

        string[] averaged = kriging.Setup.Location is null ? [] : ["Rows at repeated locations were averaged for kriging."];
        return (estimate, variance, new KrigingReport([.. averaged, .. report.Warnings], report.SolverError));
    }

    private CovarianceModel ModelOf(Samples known)
    {
        try
        {
            return modelOf(known);
        }
        catch (NotComputableException failure)
        {
            throw new NotComputableException(Invariant($"No model fits the {known.Count} rows that one fold leaves in. {failure.Message}"));
        }
    }
}
