using MathNet.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The wavenumbers u = k·length that go to plane waves. Either the band holds the whole spectrum, or it fades out smoothly,
/// so that what it leaves has a short range and fits a tight torus.
/// </summary>
/// <param name="Cutoff">Where the band ends.</param>
/// <param name="Accuracy">The relative error that its quadrature aims at.</param>
/// <param name="Middle">Where half is taken.</param>
/// <param name="Width">The width of the erfc that it fades by, or 0.</param>
/// <param name="Range">The lag, in lengths, beyond which the fade leaves no covariance.</param>
internal sealed record WaveBand(double Cutoff, double Accuracy, double Middle = 0, double Width = 0, double Range = 0)
{
    /// <summary>The band that takes all wavenumbers up to one, and leaves a covariance that ends within a range.</summary>
    public static WaveBand Fading(double wholeUpTo, double range, double accuracy)
    {
        // The fade is e^(−a²) from its ends at a widths from its middle, and so is its transform at a lag of 2a/width.
        double a = SpecialFunctions.ErfcInv(2 * accuracy),
            width = 2 * a / range;
        return new WaveBand(wholeUpTo + 2 * a * width, accuracy, wholeUpTo + a * width, width, range);
    }

    public double Share(double u) => Width == 0 ? 1 : SpecialFunctions.Erfc((u - Middle) / Width) / 2;

    // Nothing is left at the very start of the fade, where the spectrum of a long range is large enough to make a trace count.
    public double Remainder(double u) =>
        u > Cutoff ? 1
        : u < 2 * Middle - Cutoff + 1e-9 * Width ? 0
        : SpecialFunctions.Erfc((Middle - u) / Width) / 2;
}
