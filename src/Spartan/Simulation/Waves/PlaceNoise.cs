using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// White noise that belongs to the place, so that windows agree. Places are rounded first, because two windows may reach one place
/// by sums that round differently.
/// </summary>
internal static unsafe class PlaceNoise
{
    // Places are told apart by this many leading bits of each coordinate; the last 12 are left to rounding.
    private const int PlaceBits = 40;

    private const int PlacesInPiece = 1024;

    /// <summary>
    /// Adds the noise. Coordinates are rounded to a multiple of 2^<paramref name="finest"/>, or to their leading bits if coarser.
    /// </summary>
    public static void AddTo(
        double* field,
        Locations places,
        PhiloxNoise noise,
        double deviation,
        int finest,
        CancellationToken cancellation
    )
    {
        Cores.ForRanges(
            places.Count,
            PlacesInPiece,
            (start, count) =>
            {
                Span<double> point = stackalloc double[places.Dimension];
                for (int i = start; i < start + count; i++)
                {
                    places.GetPoint(i, point);
                    ulong hash = 0;
                    foreach (double coordinate in point)
                        hash = Mix(hash ^ BitConverter.DoubleToUInt64Bits(Rounded(coordinate, finest)));
                    field[i] += deviation * noise.NormalAt(hash);
                }
            },
            cancellation
        );
    }

    /// <summary>The coordinate as a multiple of a power of 2, whose exponent is at least the finest.</summary>
    private static double Rounded(double coordinate, int finest)
    {
        int unit = coordinate == 0 ? finest : Math.Max(finest, Math.ILogB(coordinate) - PlaceBits);
        double rounded = Math.ScaleB(Math.Round(Math.ScaleB(coordinate, -unit)), unit);
        // −0 is the same place as 0, but has other bits.
        return rounded == 0 ? 0 : rounded;
    }

    // The finaliser of SplitMix64 (Steele, Lea and Flood, 2014).
    private static ulong Mix(ulong bits)
    {
        bits += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
