using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>An unconditional field, drawn jointly at the targets and the data sites, plus the kriging of its misfit to the data.</summary>
internal sealed unsafe class ConditionalPlan : FieldPlan
{
    // Up to this many cells and sites together, a grid is drawn exactly in well under a second.
    private const int ExactUpTo = 3000;

    // The stream after that of the site sampler.
    private const int MeasurementStream = 1001;

    private readonly Kriging _kriging;
    private readonly KrigingTargets _targets;
    private readonly FieldPlan _unconditional;
    private readonly JointDraw _draw;

    private ConditionalPlan(Kriging kriging, KrigingTargets targets, FieldPlan unconditional, JointDraw draw)
        : base(targets.Count, unconditional.CovarianceError) => (_kriging, _targets, _unconditional, _draw) = (kriging, targets, unconditional, draw);

    /// <summary>Draws consecutive realisations at the targets and, one row for each, at the sites.</summary>
    private delegate void JointDraw(long seed, long first, int realizations, double* fields, double* atSites, CancellationToken cancellation);

    public override IReadOnlyList<string> Warnings => _kriging.Warnings;

    internal override string Construction => _unconditional.Construction;

    internal override bool MayHaveGaps => _kriging is LocalKriging;

    internal override double BytesPerRealization => 24.0 * _kriging.Setup.Data.Count + (_unconditional.Count > Count ? 8.0 * _unconditional.Count : 0);

    public static ConditionalPlan Create(
        CovarianceModel model, Locations places, Samples samples, ConditioningOptions options, MemoryBudget memory, CancellationToken cancellation)
    {
        samples = places is Grid cells ? samples.At(cells.Snap(samples.Sites)) : samples;
        Kriging kriging = Kriging.Create(model, samples, options.Kriging, memory, cancellation);
        KrigingTargets targets = kriging.Setup.Targets(places, options.Drift);
        PointSet sites = kriging.Setup.Data.Sites;
        memory.Reserve(8.0 * MatrixProduct.ColumnGroup * sites.Count, "Conditioning on the data");
        (FieldPlan unconditional, JointDraw draw) = (options.Method, places) switch
        {
            (FieldMethod.Waves, _) => ByWaves(model, places, sites),
            (FieldMethod.Periodic, Grid grid) => OnGrid(Periodic(model, grid, memory, cancellation), grid),
            (FieldMethod.Periodic, _) => throw Require.Invalid("method", "can be periodic only on a regular grid"),
            (_, Grid grid) when grid.Count + sites.Count > ExactUpTo => OnGrid(Tightest(model, grid, options.Tolerance, memory, cancellation), grid),
            _ => Exactly(model, places, sites, options.Tolerance, memory, cancellation),
        };
        return new ConditionalPlan(kriging, targets, unconditional, draw);

        (FieldPlan, JointDraw) OnGrid(FieldPlan plan, Grid grid) =>
            (plan, Extending(plan, new SiteSampler(model, grid, plan.CovarianceError!.Value, sites, memory, cancellation), sites.Count));
    }

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation)
    {
        KrigingSetup setup = _kriging.Setup;
        int sites = setup.Data.Count, columns = LaneMath.RoundUp(realizations, MatrixProduct.ColumnGroup);
        using var atSites = new Scratch((long)sites * realizations);
        using Scratch buffer = Scratch.Zeroed((long)(sites + setup.Basis.Terms) * columns);
        var misfits = new MatrixView(buffer.Pointer, columns);
        _draw(seed, first, realizations, fields, atSites.Pointer, cancellation);
        for (int r = 0; r < realizations; r++)
        {
            double* drawn = atSites.Pointer + (long)r * sites;
            if (setup.Options.MeasurementError > 0)
                new PhiloxNoise(seed, first + r).AddTo(drawn, sites, MeasurementStream, Math.Sqrt(setup.Options.MeasurementError), cancellation);
            for (int i = 0; i < sites; i++)
                misfits.Row(i)[r] = setup.Data.Values[i] - setup.Level - drawn[i];
        }

        _kriging.AddInterpolated(_targets, misfits, realizations, fields, cancellation);
        var all = new Span<double>(fields, realizations * Count);
        TensorPrimitives.Add(all, setup.Level, all);
    }

    /// <summary>Kriging a smooth model magnifies the grid's error, so a tighter plan is taken where there is one.</summary>
    private static FieldPlan Tightest(CovarianceModel model, Grid grid, double tolerance, MemoryBudget memory, CancellationToken cancellation)
    {
        const double Tight = 1e-6;
        long mark = memory.Reserved;
        try
        {
            if (tolerance > Tight && model.Nugget < 10 * tolerance * model.Variance)
                return Certified(model, grid, Tight, memory, cancellation);
        }
        catch (NotComputableException)
        {
            memory.ReleaseTo(mark);
        }

        return Certified(model, grid, tolerance, memory, cancellation);
    }

    private static (FieldPlan, JointDraw) ByWaves(CovarianceModel model, Locations places, PointSet sites)
    {
        FieldPlan atTargets = Waves(model, places), atData = Waves(model, sites);
        return (atTargets, Draw);

        void Draw(long seed, long first, int realizations, double* fields, double* atSites, CancellationToken cancellation)
        {
            atTargets.Draw(seed, first, realizations, fields, cancellation);
            atData.Draw(seed, first, realizations, atSites, cancellation);
        }
    }

    private static (FieldPlan, JointDraw) Exactly(
        CovarianceModel model, Locations places, PointSet sites, double tolerance, MemoryBudget memory, CancellationToken cancellation)
    {
        FieldPlan joint = Certified(model, new JoinedLocations(places, sites), tolerance, memory, cancellation);
        return (joint, Draw);

        void Draw(long seed, long first, int realizations, double* fields, double* atSites, CancellationToken cancellation)
        {
            using var all = new Scratch((long)joint.Count * realizations);
            joint.Draw(seed, first, realizations, all.Pointer, cancellation);
            for (int r = 0; r < realizations; r++)
            {
                Span<double> values = all.Span.Slice(r * joint.Count, joint.Count);
                values[..places.Count].CopyTo(new Span<double>(fields + (long)r * places.Count, places.Count));
                values[places.Count..].CopyTo(new Span<double>(atSites + (long)r * sites.Count, sites.Count));
            }
        }
    }

    private static JointDraw Extending(FieldPlan plan, SiteSampler sampler, int sites) => (seed, first, realizations, fields, atSites, cancellation) =>
    {
        plan.Draw(seed, first, realizations, fields, cancellation);
        Cores.For(realizations, r => sampler.Draw(new PhiloxNoise(seed, first + r), fields + (long)r * plan.Count, atSites + (long)r * sites), cancellation);
    };

    private sealed class JoinedLocations(Locations first, Locations second) : Locations(first.Count + second.Count, first.Dimension)
    {
        public override void GetPoint(int index, Span<double> coordinates) =>
            (index < first.Count ? first : second).GetPoint(index < first.Count ? index : index - first.Count, coordinates);
    }
}
