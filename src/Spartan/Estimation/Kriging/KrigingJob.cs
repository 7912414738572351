namespace Spartan.Estimation;

/// <summary>
/// What is wanted at each target: a <see cref="Prediction"/> of some kind, or an <see cref="Interpolation"/>. A
/// kriging chooses each target's data, and hands every target to the job once, in one of two ways.
/// </summary>
internal abstract class KrigingJob(KrigingTargets targets)
{
    public KrigingTargets Targets { get; } = targets;

    /// <summary>Whether target i is datum i, which must not be used for itself.</summary>
    public virtual bool LeavesTargetOut => false;

    /// <summary>Whether the targets are points, whose weights a batch can find. Others need a system, if they have any data.</summary>
    public virtual bool TakesWeights => true;

    /// <summary>Answers one target from its weights.</summary>
    public abstract void Answer(int target, in NeighbourWeights weights);

    /// <summary>Answers targets that share a system. A target that is left out is among that system's data.</summary>
    public abstract void Answer(Selection targets, DenseSystem system, CancellationToken cancellation);
}
