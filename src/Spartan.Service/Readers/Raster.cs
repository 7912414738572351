using Spartan.Geometry;

namespace Spartan.Service.Readers;

/// <summary>Bands of values on a 2-D grid.</summary>
/// <param name="Grid">The cells, by their centres.</param>
/// <param name="CrsName">The reference system as the file gives it, as EPSG:28992 or in WKT; null if it gives none.</param>
/// <param name="BandNames">Each band's description, or band1 and so on where it has none.</param>
/// <param name="ReadBand">
/// Decodes a band, numbered from 0, into a new reserved array in the grid's order, which starts in the south. NaN is no value.
/// </param>
internal sealed record Raster(Grid Grid, string? CrsName, string[] BandNames, Func<int, double[]> ReadBand)
{
    private readonly Dictionary<int, double[]> _bands = [];

    /// <summary>A band, which is decoded only once.</summary>
    public double[] Band(int number) => _bands.TryGetValue(number, out double[]? band) ? band : _bands[number] = ReadBand(number);

    /// <summary>What the user should know of how the file was read.</summary>
    public string[] Warnings { get; init; } = [];
}
