namespace Spartan.Estimation;

/// <summary>The best point found so far in one parameter space, with its slopes.</summary>
internal sealed record Candidate(ParameterSpace Space, Trial Trial)
{
    /// <summary>Whether it has been climbed to the top by the criterion that is reported.</summary>
    public bool IsFinished { get; init; }
}
