using System.Numerics.Tensors;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The kriging estimate at each target, and the variance of its error.</summary>
internal unsafe class Prediction(KrigingSetup setup, KrigingTargets targets, double* estimate, double* variance) : KrigingJob(targets)
{
    protected KrigingSetup Setup => setup;

    public override void Answer(int target, in NeighbourWeights weights)
    {
        double[] values = setup.Data.Observed;
        double sum = 0,
            mean = setup.Mean;
        for (int i = 0; i < weights.Data.Length; i++)
            sum += weights[i] * (values[weights.Data[i]] - mean);

        if (weights.IsAtNearest && setup.Returns(weights.Data[0]))
            Write(target, values[weights.Data[0]], 0);
        else if (weights.AreDetermined)
            Write(target, mean + sum, weights.Variance);
        else
            Write(target, double.NaN, double.NaN);
    }

    public override void Answer(Selection targets, DenseSystem system, CancellationToken cancellation) =>
        Cores.ForRanges(
            targets.Count,
            Panel.MaxWidth,
            (start, count) => AnswerPanel(targets.Slice(start, count), system, cancellation),
            cancellation
        );

    /// <summary>A target with whitened covariances c and trend terms f has the variance sill − |c|² + |f − Qᵀc|².</summary>
    protected virtual void AnswerPanel(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        using var panel = new Panel(system, targets.Count);
        Span<int> datumAt = stackalloc int[targets.Count];
        FillCovariances(panel, targets, system, datumAt);
        system.Project(panel, firstRow: 0, cancellation);

        Span<double> terms = stackalloc double[system.Terms];
        ReadOnlySpan<double> coefficients = system.Coefficients;
        for (int j = 0; j < targets.Count; j++)
        {
            system.WriteTerms(Targets, targets[j], terms);
            double value = setup.Mean + panel.WithResiduals[j],
                errorVariance = setup.Model.Sill - panel.SquaredLengths[j];
            for (int term = 0; term < terms.Length; term++)
            {
                double shortfall = terms[term] - panel.Products.Row(term)[j];
                value += terms[term] * coefficients[term];
                errorVariance += shortfall * shortfall;
            }

            if (datumAt[j] >= 0 && setup.Returns(system.Members[datumAt[j]]))
                Write(targets[j], system.Data.Observed[datumAt[j]], 0);
            else
                Write(targets[j], value, errorVariance);
        }
    }

    /// <summary>Writes an answer. Rounding can leave a variance just below 0.</summary>
    protected void Write(int target, double value, double errorVariance) =>
        (estimate[target], variance[target]) = (value, Math.Max(0, errorVariance));

    /// <summary>Writes each target's covariances as a column, and notes the datum that is its answer, or −1.</summary>
    private void FillCovariances(Panel panel, Selection targets, DenseSystem system, Span<int> datumAt)
    {
        (int size, int width) = (system.Size, panel.Width);
        using var covariances = new Scratch(size);
        for (int j = 0; j < targets.Count; j++)
        {
            double* source = covariances.Pointer,
                column = panel.Columns.Row(0) + j;
            system.WriteCovariances(Targets, targets[j], source);
            datumAt[j] = setup.ReturnsData ? PerfectlyCorrelatedDatum(covariances.Span) : -1;
            for (int i = 0; i < size; i++)
                column[i * width] = source[i];
        }
    }

    /// <summary>
    /// The datum whose covariance with the target is the whole sill, or −1: the one at the target, or too near it for the model to
    /// tell them apart. There seldom is one, and the maximum is quicker to find than an index.
    /// </summary>
    private int PerfectlyCorrelatedDatum(ReadOnlySpan<double> covariances) =>
        TensorPrimitives.MaxNumber(covariances) < setup.Model.Sill ? -1 : covariances.IndexOf(setup.Model.Sill);
}
