using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Conditioning by kriging (Journel and Huijbregts, 1978): an unconditional field, drawn jointly at the targets and the data sites,
/// plus the kriging of its misfit to the data.
/// </summary>
internal sealed unsafe class ConditionalPlan : FieldPlan
{
    private const string Purpose = "Conditioning on the data";

    private readonly Kriging _kriging;
    private readonly KrigingTargets _targets;
    private readonly JointField _unconditional;
    private readonly StationaryStandIn? _standIn;

    private ConditionalPlan(Kriging kriging, KrigingTargets targets, JointField unconditional, StationaryStandIn? standIn)
        : base(targets.Count, unconditional.Plan.CovarianceError is { } error ? standIn?.ErrorOf(error) ?? error : null) =>
        (_kriging, _targets, _unconditional, _standIn) = (kriging, targets, unconditional, standIn);

    public override IReadOnlyList<string> Warnings =>
        [.. _kriging.Warnings, .. TargetDoubts, .. _unconditional.Warnings, .. KrigingCaveats];

    public override string Construction => _unconditional.Plan.Construction;

    /// <summary>The unconditional field's own needs, its values at the sites, and a column of misfits.</summary>
    public override double BytesPerRealization => _unconditional.BytesPerRealization + 8.0 * (Setup.Data.Count + MisfitRows(Setup));

    private string[] TargetDoubts { get; init; } = [];

    private KrigingSetup Setup => _kriging.Setup;

    /// <summary>Only exact kriging from all the data leaves the reported error true of the conditional field.</summary>
    private string[] KrigingCaveats =>
        CovarianceError is null || _kriging is GlobalKriging ? []
        : _kriging is FastKriging
            ?
            [
                Invariant(
                    $"The covariance error does not cover the kriging, which is solved to {Setup.Options.Tolerance} of the model's standard deviation."
                ),
            ]
        :
        [
            "The covariance error does not cover the kriging, which is approximate from neighbourhoods. Leave out neighbors and maxDistance to use all the data.",
        ];

    public static ConditionalPlan Create(
        CovarianceModel model,
        Locations places,
        Samples samples,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (places is Grid grid)
        {
            memory.Reserve(8.0 * samples.Count * model.Dimension, Purpose);
            samples = samples.At(grid.Snap(samples.Sites, cancellation));
        }

        Kriging kriging = Kriging.Create(model, samples, options.Kriging, memory, cancellation);
        KrigingTargets targets = kriging.Setup.Targets(places, options.Drift, memory, cancellation);
        // Misfits are padded to a whole group of columns, and one more column holds the errors of measurement.
        memory.Reserve(8.0 * (MatrixProduct.ColumnGroup + 1) * MisfitRows(kriging.Setup), Purpose);

        (JointField unconditional, StationaryStandIn? standIn) = Unconditional(
            model,
            targets.Places,
            kriging.Setup.Data.Sites,
            options,
            memory,
            cancellation
        );
        try
        {
            var plan = new ConditionalPlan(kriging, targets, unconditional, standIn)
            {
                TargetDoubts = UnitDoubts.OfTargets(kriging.Setup, places, cancellation),
            };
            memory.Reserve(plan.BytesPerRealization, Purpose);
            return plan;
        }
        catch
        {
            unconditional.Dispose();
            throw;
        }
    }

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation)
    {
        int sites = Setup.Data.Count,
            columns = LaneMath.RoundUp(realizations, MatrixProduct.ColumnGroup);
        using var atSites = new Scratch((long)sites * realizations);
        _unconditional.Draw(seed, first, realizations, fields, atSites.Pointer, cancellation);

        using var buffer = new Scratch((long)MisfitRows(Setup) * columns);
        Bulk.Clear(buffer.Pointer, buffer.Length, cancellation);
        var misfits = new MatrixView(buffer.Pointer, columns);
        for (int r = 0; r < realizations; r++)
        {
            var noise = new PhiloxNoise(seed, first + r);
            _standIn?.AddPlanes(noise, _targets.Places, fields + (long)r * Count, cancellation);
            _standIn?.AddPlanes(noise, Setup.Data.Sites, atSites.Pointer + (long)r * sites, cancellation);
            Misfits.Write(Setup, noise, atSites.Pointer + (long)r * sites, misfits.From(0, r), cancellation);
        }

        _kriging.AddInterpolated(_targets, misfits, realizations, fields, cancellation);
        Bulk.Add(Setup.Mean, fields, (long)realizations * Count, cancellation);
    }

    private protected override void Free() => _unconditional.Dispose();

    private static (JointField, StationaryStandIn?) Unconditional(
        CovarianceModel model,
        Locations targets,
        PointSet sites,
        ConditioningOptions options,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (!model.IsUnbounded)
            return (JointField.Create(model, targets, sites, options, memory, cancellation), null);
        StationaryStandIn standIn = options.Method switch
        {
            FieldMethod.Certified => StationaryStandIn.Certified(model, options.Tolerance, [sites, targets], cancellation),
            FieldMethod.Waves => StationaryStandIn.AroundData(model, sites, cancellation),
            _ => throw StationaryStandIn.OnlyCertified("periodic fields"),
        };
        ConditioningOptions tighter = options with
        {
            Tolerance = standIn.Model.Parts.Min(part => standIn.ToleranceOf(part, options.Tolerance)),
        };
        return (
            StationaryStandIn.Plan(options.Tolerance, () =>
                JointField.Create(standIn.Model, targets, sites, tighter, memory, cancellation)
            ),
            standIn
        );
    }

    /// <summary>Kriging wants room for a row for each trend term, below those of the data.</summary>
    private static int MisfitRows(KrigingSetup setup) => setup.Data.Count + setup.Basis.Terms;
}
