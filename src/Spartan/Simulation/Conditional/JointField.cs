using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>An unconditional field that is drawn at the targets and at the data sites together, each way as its method allows.</summary>
internal sealed unsafe class JointField
{
    // Up to this many cells and sites together, a grid is drawn exactly in well under a second.
    private const int ExactUpTo = 3000;

    private readonly int _targets,
        _sites;
    private readonly FieldPlan? _sitePlan;
    private readonly SiteSampler? _sampler;

    public JointField(
        CovarianceModel model,
        Locations targets,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        (_targets, _sites) = (targets.Count, sites.Count);
        var all = new JoinedLocations(targets, sites);
        if (options.Method == FieldMethod.Periodic && targets is not Grid)
            throw Require.Invalid("method", "can be periodic only on a regular grid");

        if (options.Method == FieldMethod.Waves)
        {
            (Plan, _sitePlan) = (FieldPlan.Waves(model, targets), FieldPlan.Waves(model, sites));
        }
        else if (targets is Grid grid && (options.Method == FieldMethod.Periodic || all.Count > ExactUpTo))
        {
            Plan = OnGrid(model, grid, options, memory, cancellation);
            _sampler = new SiteSampler(model, grid, Plan.CovarianceError!.Value, sites, memory, cancellation);
        }
        else if (targets is MappedLocations { IsWarpedGrid: true } && all.Count > ExactUpTo)
        {
            // A map's cells are then sites too, of a regular grid beneath them.
            memory.Reserve(100.0 * all.Count, "A conditional field on this map grid");
            Grid beneath = Grid.Covering(PointSet.Of(targets));
            Plan = OnGrid(model, beneath, options, memory, cancellation);
            _sampler = new SiteSampler(model, beneath, Plan.CovarianceError!.Value, PointSet.Of(all), memory, cancellation);
        }
        else
        {
            Plan = FieldPlan.Certified(model, all, options.Tolerance, memory, cancellation);
        }
    }

    /// <summary>What is drawn first: the targets, a grid beneath them, or the targets and the sites in one.</summary>
    public FieldPlan Plan { get; }

    public double BytesPerRealization => 8.0 * (Plan.Count + 2 * (_targets + _sites));

    /// <summary>Draws consecutive realisations at the targets and, a row for each, at the sites.</summary>
    public void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        if (_sitePlan is not null || _sampler?.Count == _sites)
        {
            Plan.Draw(seed, first, realizations, atTargets, cancellation);
            _sitePlan?.Draw(seed, first, realizations, atSites, cancellation);
            Extend(seed, first, realizations, atTargets, atSites, cancellation);
            return;
        }

        int count = _targets + _sites;
        using var all = new Scratch((long)count * realizations);
        using Scratch? beneath = _sampler is null ? null : new Scratch((long)Plan.Count * realizations);
        Plan.Draw(seed, first, realizations, (beneath ?? all).Pointer, cancellation);
        Extend(seed, first, realizations, (beneath ?? all).Pointer, all.Pointer, cancellation);
        for (int r = 0; r < realizations; r++)
        {
            Span<double> values = all.Span.Slice(r * count, count);
            values[.._targets].CopyTo(new Span<double>(atTargets + (long)r * _targets, _targets));
            values[_targets..].CopyTo(new Span<double>(atSites + (long)r * _sites, _sites));
        }
    }

    /// <summary>Kriging a smooth model magnifies the grid's error, so a tighter plan is taken where there is one.</summary>
    private static FieldPlan OnGrid(
        CovarianceModel model,
        Grid grid,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (options.Method == FieldMethod.Periodic)
            return FieldPlan.Periodic(model, grid, memory, cancellation);
        bool isSmooth = model.Parts.All(part => new GridProblem(part, grid).MinSemivariance < 0.01);
        double[] tighter = isSmooth ? [1e-9, 1e-6] : [1e-6];
        long mark = memory.Reserved;
        // A nugget well above the error hides it.
        foreach (
            double tolerance in tighter.Where(tolerance => tolerance < options.Tolerance && model.Nugget < 1e4 * tolerance * model.Variance)
        )
        {
            try
            {
                return FieldPlan.Certified(model, grid, tolerance, memory, cancellation);
            }
            catch (NotComputableException)
            {
                memory.ReleaseTo(mark);
            }
        }

        return FieldPlan.Certified(model, grid, options.Tolerance, memory, cancellation);
    }

    private void Extend(long seed, long first, int realizations, double* grids, double* extended, CancellationToken cancellation)
    {
        if (_sampler is { } sampler)
        {
            Cores.For(
                realizations,
                r => sampler.Draw(new PhiloxNoise(seed, first + r), grids + (long)r * Plan.Count, extended + (long)r * sampler.Count),
                cancellation
            );
        }
    }

    private sealed class JoinedLocations(Locations first, Locations second) : Locations(first.Count + second.Count, first.Dimension)
    {
        public override void GetPoint(int index, Span<double> coordinates) =>
            (index < first.Count ? first : second).GetPoint(index < first.Count ? index : index - first.Count, coordinates);
    }
}
