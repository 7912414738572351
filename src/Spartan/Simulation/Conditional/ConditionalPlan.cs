using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>An unconditional field, drawn jointly at the targets and the data sites, plus the kriging of its misfit to the data.</summary>
internal sealed unsafe class ConditionalPlan : FieldPlan
{
    private readonly Kriging _kriging;
    private readonly KrigingTargets _targets;
    private readonly JointField _unconditional;

    private ConditionalPlan(Kriging kriging, KrigingTargets targets, JointField unconditional)
        : base(targets.Count, unconditional.Plan.CovarianceError) =>
        (_kriging, _targets, _unconditional) = (kriging, targets, unconditional);

    public override IReadOnlyList<string> Warnings => _kriging.Warnings;

    public override string Construction => _unconditional.Plan.Construction;

    internal override bool MayHaveGaps => _kriging is LocalKriging;

    public override double BytesPerRealization => _unconditional.BytesPerRealization;

    public static ConditionalPlan Create(
        CovarianceModel model,
        Locations places,
        Samples samples,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        samples = places is Grid grid ? samples.At(grid.Snap(samples.Sites)) : samples;
        Kriging kriging = Kriging.Create(model, samples, options.Kriging, memory, cancellation);
        KrigingTargets targets = kriging.Setup.Targets(places, options.Drift);
        PointSet sites = kriging.Setup.Data.Sites;
        memory.Reserve(8.0 * MatrixProduct.ColumnGroup * sites.Count, "Conditioning on the data");
        return new ConditionalPlan(kriging, targets, new JointField(model, targets.Places, sites, options, memory, cancellation));
    }

    internal override void Release() => _unconditional.Plan.Release();

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation)
    {
        KrigingSetup setup = _kriging.Setup;
        int sites = setup.Data.Count,
            columns = LaneMath.RoundUp(realizations, MatrixProduct.ColumnGroup);
        using var atSites = new Scratch((long)sites * realizations);
        using Scratch buffer = Scratch.Zeroed((long)(sites + setup.Basis.Terms) * columns);
        var misfits = new MatrixView(buffer.Pointer, columns);
        _unconditional.Draw(seed, first, realizations, fields, atSites.Pointer, cancellation);
        for (int r = 0; r < realizations; r++)
        {
            double* drawn = atSites.Pointer + (long)r * sites;
            if (setup.Options.MeasurementError > 0)
            {
                new PhiloxNoise(seed, first + r).AddTo(
                    drawn,
                    sites,
                    NoiseStreams.MeasurementError,
                    Math.Sqrt(setup.Options.MeasurementError),
                    cancellation
                );
            }

            for (int i = 0; i < sites; i++)
                misfits.Row(i)[r] = setup.Data.Observed[i] - setup.Mean - drawn[i];
        }

        _kriging.AddInterpolated(_targets, misfits, realizations, fields, cancellation);
        var all = new Span<double>(fields, realizations * Count);
        TensorPrimitives.Add(all, setup.Mean, all);
    }
}
