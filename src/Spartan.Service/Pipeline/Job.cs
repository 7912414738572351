using Spartan.Service.Formats;

namespace Spartan.Service.Pipeline;

/// <summary>A request that has been checked and read, with what it will take to answer.</summary>
/// <param name="Cost">The estimate for computing the answer.</param>
/// <param name="Values">The number of values to encode.</param>
/// <param name="Run">Computes the answer, or the start of a stream.</param>
internal sealed record Job(Cost Cost, double Values, Func<Answer> Run)
{
    /// <summary>
    /// Whether it may stay in the light lane if its estimate is tiny. Every request passes through that lane, so this is only for
    /// work whose cost is sure, and not for a planner or a search.
    /// </summary>
    public bool CanBeLight { get; init; }

    /// <summary>Whether the same request gives the same bytes, which it does unless the server draws the seed.</summary>
    public bool IsRepeatable { get; init; } = true;
}
