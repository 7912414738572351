using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>An unconditional field that is drawn at the targets and at the data sites together.</summary>
internal abstract unsafe class JointField(FieldPlan plan) : IDisposable
{
    // Up to this many cells and sites together, a grid is drawn exactly in well under a second.
    private const int ExactUpTo = 3000;

    private const int MaxGridDimension = 3;

    /// <summary>What is drawn first, and gives the error and the construction that are reported.</summary>
    public FieldPlan Plan => plan;

    /// <summary>The memory that each realisation of a batch needs, beyond its values at the targets and the sites.</summary>
    public abstract double BytesPerRealization { get; }

    /// <summary>What is approximate about the joint draw, beyond the plan's error.</summary>
    public virtual IReadOnlyList<string> Warnings => [];

    public static JointField Create(
        CovarianceModel model,
        Locations targets,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        bool isLarge = targets.Count + sites.Count > ExactUpTo;
        bool NeedsGridBeneath() =>
            targets is MappedLocations { IsWarpedGrid: true }
                ? isLarge
                : targets.Dimension <= MaxGridDimension
                    && targets.Count <= ExactTerm.MaxPoints
                    && targets.Count + sites.Count > ExactTerm.MaxPoints;

        return (options.Method, targets) switch
        {
            (FieldMethod.Waves, _) => new WavesJointField(FieldPlan.Waves(model, targets, Support.Point, memory), model, sites, memory),
            (FieldMethod.Periodic, not Grid) => throw Require.Invalid("method", "can be periodic only on a regular grid"),
            _ when model.Parts.Length == 0 => new WavesJointField(
                FieldPlan.Certified(model, targets, options.Tolerance, memory, cancellation),
                model,
                sites,
                memory
            ),
            (_, Grid grid) when isLarge || options.Method == FieldMethod.Periodic => GridJointField.OnGrid(
                model,
                grid,
                sites,
                options,
                memory,
                cancellation
            ),
            _ when NeedsGridBeneath() => MapJointField.OnMap(model, targets, sites, options, memory, cancellation),
            _ => new ExactJointField(model, new JoinedLocations(targets, sites), options.Tolerance, memory, cancellation),
        };
    }

    /// <summary>Draws consecutive realisations at the targets and, a row for each, at the sites.</summary>
    public abstract void Draw(long seed, long first, int realizations, double* atTargets, double* atSites, CancellationToken cancellation);

    public virtual void Dispose() => plan.Dispose();
}
