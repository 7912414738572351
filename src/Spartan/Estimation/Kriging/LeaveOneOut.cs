using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The prediction of each datum from the others.</summary>
internal sealed unsafe class LeaveOneOut(KrigingSetup setup, double* estimate, double* variance)
    : Prediction(setup, new KrigingTargets(setup.Data.Sites, setup.Data.Covariates), estimate, variance)
{
    public override bool LeavesTargetOut => true;

    public override double[] Probe(int[] targets, DenseSystem system, Panel panel, CancellationToken cancellation)
    {
        Project(Selection.Of(targets), system, panel, cancellation);
        return [.. Enumerable.Range(0, targets.Length).Select(j => 1 / panel.SquaredLengths[j])];
    }

    /// <summary>
    /// The identities of Dubrule (1983), which need only the system that includes the datum: with A its precision matrix after
    /// removing the trend, the datum's residual is (A·z)ᵢ/Aᵢᵢ, with variance 1/Aᵢᵢ.
    /// </summary>
    protected override void AnswerPanel(Selection targets, DenseSystem system, CancellationToken cancellation)
    {
        using var panel = new Panel(system, targets.Count);
        Project(targets, system, panel, cancellation);
        for (int j = 0; j < targets.Count; j++)
        {
            double precision = panel.SquaredLengths[j];
            for (int term = 0; term < system.Terms; term++)
                precision -= panel.Products.Row(term)[j] * panel.Products.Row(term)[j];

            // Nothing is left when the trend cannot do without this datum.
            if (precision > GramMatrix.MinOwnShare * panel.SquaredLengths[j])
            {
                double residual = panel.WithResiduals[j] / precision;
                Write(targets[j], Setup.Data.Observed[targets[j]] - residual, 1 / precision - Setup.ErrorAt(targets[j]));
            }
            else
            {
                Write(targets[j], double.NaN, double.NaN);
            }
        }
    }

    private static void Project(Selection targets, DenseSystem system, Panel panel, CancellationToken cancellation)
    {
        for (int j = 0; j < targets.Count; j++)
            panel.Columns.Row(system.Members.PositionOf(targets[j]))[j] = 1;
        system.Project(panel, firstRow: system.Members.PositionOf(targets[0]), cancellation);
    }
}
