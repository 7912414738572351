using MathNet.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The wavenumbers u = k·length that go to a quadrature. Either the band holds the whole spectrum, or it fades out smoothly,
/// so that what it leaves has a short range and fits a tight torus. The fade is an erfc, as in Ewald's (1921) summation.
/// </summary>
/// <param name="End">Where the band ends.</param>
/// <param name="Accuracy">The relative error that its quadrature aims at.</param>
/// <param name="Middle">Where half is taken.</param>
/// <param name="Width">The width of the erfc that it fades by, or 0.</param>
/// <param name="Range">The lag, in lengths, beyond which the fade leaves no covariance.</param>
internal sealed record SpectralBand(double End, double Accuracy, double Middle = 0, double Width = 0, double Range = 0)
{
    // In widths: a wavenumber on the start of the fade counts as before it, however it was rounded.
    private const double StartRounding = 1e-9;

    private double FadeStart => 2 * Middle - End;

    /// <summary>The band that takes all wavenumbers up to one, and leaves a covariance that ends within a range.</summary>
    public static SpectralBand Fading(double wholeUpTo, double range, double accuracy)
    {
        // The fade is e^(−a²) from its ends at a widths from its middle, and so is its transform at a lag of 2a/width.
        double a = SpecialFunctions.ErfcInv(2 * accuracy),
            width = 2 * a / range;
        return new SpectralBand(wholeUpTo + 2 * a * width, accuracy, wholeUpTo + a * width, width, range);
    }

    /// <summary>The share of the spectrum at u that the band takes.</summary>
    public double Share(double u) => Width == 0 ? 1 : SpecialFunctions.Erfc((u - Middle) / Width) / 2;

    /// <summary>
    /// The share that it leaves. That is none before the fade, where the spectrum of a long range is large enough to make a trace count.
    /// </summary>
    public double Remainder(double u) =>
        u > End ? 1
        : u < FadeStart + StartRounding * Width ? 0
        : SpecialFunctions.Erfc((Middle - u) / Width) / 2;
}
