using System.Collections.Concurrent;

namespace Spartan.Numerics;

/// <summary>Λ(z), the mean of a plane wave over all directions, which is the kernel of every radial Fourier transform.</summary>
internal static class PlaneWaveMean
{
    private static readonly ConcurrentDictionary<int, PolynomialTable> ByDimension = new();

    /// <summary>
    /// Its table, which all transforms share. It reaches past the start of Hankel's expansion, and furthest in the usual dimensions.
    /// </summary>
    public static PolynomialTable In(int dimension) =>
        ByDimension.GetOrAdd(dimension, d => new PolynomialTable(
            z => Bessel.NormalisedJ(d / 2.0 - 1, z),
            end: Math.Max(d <= 3 ? 2048 : 512, 64 + (int)Bessel.AsymptoticFrom(d / 2.0 - 1))
        ));
}
