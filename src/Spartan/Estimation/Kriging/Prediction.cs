using System.Numerics.Tensors;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The kriging estimate at each target, and the variance of its error, unless there is no room given for that.</summary>
internal unsafe class Prediction(KrigingSetup setup, KrigingTargets targets, double* estimate, double* variance) : KrigingJob(targets)
{
    protected KrigingSetup Setup => setup;

    protected bool WantsVariance => variance is not null;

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

    public override void Answer(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        double[]? dual = WantsVariance ? null : system.DualWeights(system.Data.Observed, setup.Mean, cancellation);
        Cores.ForRanges(
            targets.Count,
            Panel.MaxWidth,
            (start, count) =>
            {
                if (dual is null)
                    AnswerPanel(targets.Slice(start, count), system, cancellation);
                else
                    Estimate(targets.Slice(start, count), system, dual, cancellation);
            },
            cancellation
        );
    }

    /// <summary>Projects some targets in a panel, and gives their variances without answering them.</summary>
    public virtual double[] Probe(int[] targets, DenseSystem system, Panel panel, CancellationToken cancellation)
    {
        double[] variances = new double[targets.Length];
        Project(Selection.Of(targets), system, panel, variances, stackalloc int[targets.Length], cancellation);
        for (int j = 0; j < targets.Length; j++)
            variances[j] = system.Predict(panel, j, mean: 0, variances[j]).Variance;
        return variances;
    }

    protected virtual void AnswerPanel(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        using var panel = new Panel(system, targets.Count);
        Span<int> datumAt = stackalloc int[targets.Count];
        Span<double> ownVariances = stackalloc double[targets.Count];
        Project(targets, system, panel, ownVariances, datumAt, cancellation);
        for (int j = 0; j < targets.Count; j++)
        {
            (double value, double errorVariance) = system.Predict(panel, j, setup.Mean, ownVariances[j]);
            if (datumAt[j] >= 0)
                Write(targets[j], system.Data.Observed[datumAt[j]], 0);
            else
                Write(targets[j], value, errorVariance);
        }
    }

    /// <summary>Writes a target's covariance with each datum and its trend terms, and gives its own variance.</summary>
    protected virtual double WriteTarget(
        int target,
        DenseSystem system,
        double* covariances,
        Span<double> terms,
        CancellationToken cancellation
    )
    {
        system.WriteCovariances(Targets, target, covariances);
        system.WriteTerms(Targets, target, terms);
        return setup.Model.Sill;
    }

    /// <summary>
    /// The datum that is a target's answer, or −1. Its covariance with the target is the whole sill: it is at the target, or too near
    /// for the model to tell them apart. There seldom is one, and the maximum is quicker to find than an index.
    /// </summary>
    protected virtual int DatumAt(DenseSystem system, ReadOnlySpan<double> covariances) =>
        setup.ReturnsData
        && TensorPrimitives.Max(covariances) >= setup.Model.Sill
        && covariances.IndexOf(setup.Model.Sill) is >= 0 and int datum
        && system.Members[datum] < setup.Data.Count
        && setup.Returns(system.Members[datum])
            ? datum
            : -1;

    /// <summary>Writes an answer, which is NaN with its variance if the data cannot tell. Rounding can leave a variance just below 0.</summary>
    protected void Write(int target, double value, double errorVariance)
    {
        if (!double.IsNaN(errorVariance) && !(double.IsFinite(value) && double.IsFinite(errorVariance)))
            throw Require.BeyondFloat64("The estimate");
        estimate[target] = value;
        if (WantsVariance)
            variance[target] = Math.Max(0, errorVariance);
    }

    private void Project(
        Selection targets,
        DenseSystem system,
        Panel panel,
        Span<double> ownVariances,
        Span<int> datumAt,
        CancellationToken cancellation
    )
    {
        using var covariances = new Scratch(system.Size);
        for (int j = 0; j < targets.Count; j++)
        {
            ownVariances[j] = WriteTarget(targets[j], system, covariances.Pointer, panel.Terms(j), cancellation);
            datumAt[j] = DatumAt(system, covariances.Span);
            panel.SetColumn(j, covariances.Span);
        }

        system.Project(panel, firstRow: 0, cancellation);
    }

    /// <summary>An estimate alone is a dot product, where its variance would take a triangular solve.</summary>
    private void Estimate(Selection targets, DenseSystem system, double[] dual, CancellationToken cancellation)
    {
        using var row = new Scratch(dual.Length);
        Span<double> terms = row.Span[system.Size..];
        for (int j = 0; j < targets.Count; j++)
        {
            WriteTarget(targets[j], system, row.Pointer, terms, cancellation);
            if (DatumAt(system, row.Span[..system.Size]) is >= 0 and int datum)
                Write(targets[j], system.Data.Observed[datum], 0);
            else
                Write(targets[j], setup.Mean + TensorPrimitives.Dot<double>(row.Span, dual), terms.Contains(double.NaN) ? double.NaN : 0);
        }
    }
}
