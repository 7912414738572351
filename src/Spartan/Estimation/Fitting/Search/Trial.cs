namespace Spartan.Estimation;

/// <summary>A point of a parameter space, evaluated.</summary>
/// <param name="Point">A coordinate for each axis.</param>
/// <param name="Value">The criterion there, with any prior; −∞ where there is no model, or a singular one.</param>
/// <param name="Score">The criterion alone; null where the value is −∞.</param>
/// <param name="Share">The share of the data that the criterion looked at.</param>
internal sealed record Trial(double[] Point, double Value, Score? Score, double Share)
{
    /// <summary>Whether a climb ended here because it had nothing left to gain.</summary>
    public bool Converged { get; init; }
}
