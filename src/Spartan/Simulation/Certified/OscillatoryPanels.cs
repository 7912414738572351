using System.Numerics;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>Sizes a composite Gauss-Legendre rule for an integrand that oscillates, and that may have poles near the real axis.</summary>
internal static class OscillatoryPanels
{
    // Radians in half a panel; with the points that a pole can add, this stays within the largest Gauss rule.
    private const double MaxPhase = 200;

    // The least Bernstein ellipse that a panel keeps clear of poles, so that each point gains at least a factor of 2.2², about 5.
    private const double MinClearance = 2.2;

    // An n-point rule's error on e^(iωx) is about J_2n(ω), which falls off past 2n = ω as an Airy function. It has fallen to e^−D
    // at 2n = ω + (cD)^(2/3)·ω^(1/3), where c = 3/√8.
    private const double AiryFactor = 1.06;

    // Empirical: the points for each radian of a panel that is also near a pole, and the points to spare, with poles and without.
    private const double PointsPerRadian = 0.6;
    private const int SparePoints = 2,
        SparePointsWithoutPoles = 4;

    /// <summary>Panels from 0 to an end, each with its number of points, given the radians that the integrand turns by in half of one.</summary>
    public static IEnumerable<(double From, double To, int Points)> Of(
        double end,
        Func<double, double, double> phaseOf,
        Complex[] singularities,
        double accuracy,
        CancellationToken cancellation
    )
    {
        bool IsShortEnough(double from, double to) =>
            phaseOf(from, to) <= MaxPhase && GaussLegendre.Clearance(from, to, singularities) >= MinClearance;
        foreach ((double from, double to) in GaussLegendre.Panels(0, end, IsShortEnough))
        {
            cancellation.ThrowIfCancellationRequested();
            yield return (from, to, Points(phaseOf(from, to), GaussLegendre.Clearance(from, to, singularities), -Math.Log(accuracy)));
        }
    }

    private static int Points(double phase, double clearance, double eFoldings)
    {
        double forPoles = eFoldings / (2 * Math.Log(clearance)) + PointsPerRadian * phase;
        double forPhase = (phase + Math.Pow(AiryFactor * eFoldings, 2.0 / 3) * Math.Cbrt(phase)) / 2;
        int spare = double.IsFinite(clearance) ? SparePoints : SparePointsWithoutPoles;
        return (int)Math.Min(GaussLegendre.MaxOrder, Math.Max(forPoles, forPhase) + spare);
    }
}
