using System.Numerics;

namespace Spartan.Models;

/// <summary>Π(u) = 1 + η₁u² + u⁴, the polynomial of the Spartan and Bessel-Lommel spectra, and the parameters that they share.</summary>
internal readonly struct SpartanPolynomial(double eta1)
{
    public static ModelParameter Eta0Parameter { get; } =
        new("eta0", "The scale coefficient η₀, instead of variance.", Interval.Above(0)) { IsAmplitude = true };

    public static ModelParameter Eta1Parameter { get; } =
        new(
            "eta1",
            "The rigidity η₁. Below 2 the covariance oscillates; far above 2 it has two scales.",
            Interval.Above(-2, 1e16),
            new SearchRange(1e-4, 1e7, Typical: 4, Spread: 1.5, Starts: [0.4, 4, 100]) { Offset = -2 }
        );

    public double Eta1 { get; } = Eta1Parameter.Check(eta1);

    /// <summary>Π(u) = (u² + z₊²)(u² + z₋²), with z± = Mean ∓ Spread above η₁ = 2, and Mean ∓ i·Spread below.</summary>
    public double Mean { get; } = Math.Sqrt(2 + eta1) / 2;

    public double Spread { get; } = Math.Sqrt(Math.Abs(eta1 - 2)) / 2;

    public bool Oscillates => Eta1 < 2;

    /// <summary>The θ of η₁ = 2·cos θ, or of 2·cosh θ above 2.</summary>
    public double Angle => 2 * (Oscillates ? Math.Atan2(Spread, Mean) : Math.Asinh(Spread));

    // z₊z₋ = 1, so the small root comes from the large one: Mean − Spread would lose half its digits by η₁ = 1e8.
    public double SlowRoot => 1 / (Mean + Spread);

    public Complex[] Poles => Oscillates ? [new(Spread, Mean)] : [new(0, SlowRoot), new(0, Mean + Spread)];

    public static ModelParameter XiParameter(SearchRange search) => new("xi", "The characteristic length ξ.", Interval.Above(0), search);

    public static ModelParameter CutoffParameter(SearchRange search, bool isOptional) =>
        new("cutoff", "The largest wavenumber k_c, in radians per unit length.", Interval.Above(0), search) { IsOptional = isOptional };

    /// <summary>u_c = k_c·ξ, within the range where Π and its moments are float64 numbers.</summary>
    public static double ScaledCutoff(double cutoff, double xi) =>
        Require.Positive(cutoff, nameof(cutoff)) * xi is >= 1e-12 and <= 1e12
            ? cutoff * xi
            : throw Require.Invalid(nameof(cutoff), Invariant($"times xi must be from 1e-12 to 1e12, but is {cutoff * xi}"));

    // As a sum of two squares, which does not cancel at u = 1 as η₁ nears −2.
    public double At(double u)
    {
        double ring = (u - 1) * (u + 1);
        return ring * ring + (2 + Eta1) * u * u;
    }
}
