using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The continuous part of a field is drawn on a regular grid by that grid's own plan, and a <see cref="SiteSampler"/> extends it to
/// the places off its cells.
/// </summary>
internal abstract unsafe class ExtendedJointField(GridExtension extension, int targets, int sites) : JointField(extension.Plan)
{
    private const string Approximate =
        "The covariance error is that of the unconditional grid alone, since values off its cells are drawn approximately; with method "
        + "certified, tests put the conditional variances of cells and block means within 3%, except for very smooth models with no "
        + "nugget or measurement error.";

    public override double BytesPerRealization => Sampler.DrawBytes + (IsDrawnOnTargets ? 0 : 8.0 * Plan.Count);

    public override IReadOnlyList<string> Warnings => Sampler.HasFreeSites ? [Approximate] : [];

    protected SiteSampler Sampler => extension.Sampler;

    /// <summary>Whether the drawn grid is the targets themselves, so that it needs no room of its own.</summary>
    protected virtual bool IsDrawnOnTargets => false;

    public sealed override void Draw(
        long seed,
        long first,
        int realizations,
        double* atTargets,
        double* atSites,
        CancellationToken cancellation
    )
    {
        using Scratch? room = IsDrawnOnTargets ? null : new Scratch((long)Plan.Count * realizations);
        double* onGrid = room is null ? atTargets : room.Pointer;
        Plan.Draw(seed, first, realizations, onGrid, cancellation);
        Cores.For(
            realizations,
            r =>
                Extend(
                    new PhiloxNoise(seed, first + r),
                    onGrid + (long)r * Plan.Count,
                    atTargets + (long)r * targets,
                    atSites + (long)r * sites,
                    cancellation
                ),
            cancellation
        );
    }

    /// <summary>Completes one realisation from its continuous part on the drawn grid, which is overwritten.</summary>
    public abstract void Extend(Noise noise, double* onGrid, double* atTargets, double* atSites, CancellationToken cancellation);
}
