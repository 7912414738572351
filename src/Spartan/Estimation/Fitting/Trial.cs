namespace Spartan.Estimation;

/// <summary>A point of a parameter space, evaluated.</summary>
/// <param name="Point">A coordinate for each axis.</param>
/// <param name="Loss">The criterion there; infinite where there is no model, or a singular one.</param>
/// <param name="Scale">The best common factor of the variances, or 1 if that is not free.</param>
/// <param name="Converged">Whether a descent ended here because it had nothing left to gain.</param>
internal sealed record Trial(double[] Point, double Loss, double Scale, bool Converged = false);
