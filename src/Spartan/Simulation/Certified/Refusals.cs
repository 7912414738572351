using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>Why a certified field cannot be had, and what to ask for instead.</summary>
internal static class Refusals
{
    /// <summary>No construction met the tolerance. The error that was reached is infinite if none kept the neighbours right.</summary>
    public static NotComputableException OutOfReach(CovarianceModel model, double tolerance, double reached)
    {
        RadialModel? lacking = WithoutSpectrum(model);
        string remedy = lacking is null ? "a smaller grid, or method waves." : $"or a smaller grid. {NoSpectrum(lacking)}";
        if (reached < 1)
        {
            return new NotComputableException(
                Invariant($"A tolerance of {tolerance:G3} is out of reach within the memory and time allowed. ")
                    + Invariant($"The error that can be reached is {ToleranceAbove(reached):G2}: ask for that tolerance, {remedy}")
            );
        }

        return new NotComputableException(
            "No construction within the memory and time allowed keeps neighbouring cells within 1% of the model's "
                + "semivariogram, so no tolerance can be reached. Ask for "
                + (lacking is null ? remedy : $"a smaller grid. {NoSpectrum(lacking)}")
        );
    }

    public static NotComputableException CellsTooSmall(RadialModel model) =>
        new(
            $"The {model.FamilyName} family has no spectral density, and its correlation between neighbouring cells is too close to 1 "
                + "to give their semivariogram. Ask for larger cells, or a shorter range."
        );

    public static LimitExceededException TooManyPoints(CovarianceModel model, int count) =>
        new(
            "maxExactPoints",
            Invariant($"There are {count} points to draw exactly, and maxExactPoints is {ExactTerm.MaxPoints}. ")
                + (AllowsWaves(model) ? "Use method waves, or a grid." : "Use a grid.")
        );

    /// <summary>Whether method waves is worth suggesting.</summary>
    public static bool AllowsWaves(CovarianceModel model) => WithoutSpectrum(model) is null;

    private static RadialModel? WithoutSpectrum(CovarianceModel model) => model.Parts.FirstOrDefault(part => !part.HasSpectrum);

    private static string NoSpectrum(RadialModel model) =>
        $"The {model.FamilyName} family has no spectral density, which the constructions for long ranges need.";

    /// <summary>The error with 1% to spare, rounded up to two digits.</summary>
    private static double ToleranceAbove(double error)
    {
        double unit = Math.Pow(10, Math.Floor(Math.Log10(error)) - 1);
        return Math.Ceiling(1.01 * error / unit) * unit;
    }
}
