namespace Spartan.Simulation;

/// <summary>
/// A cell of the grid, or a free site: one that lies on no cell. There can be hundreds of millions of these, so each is a single
/// int, which is the cell's number or the complement of the site's.
/// </summary>
internal readonly unsafe struct CellOrSite
{
    private readonly int _code;

    private CellOrSite(int code) => _code = code;

    public bool IsCell => _code >= 0;

    /// <summary>Its number among the cells, or among the free sites.</summary>
    public int Number => IsCell ? _code : ~_code;

    public static CellOrSite Cell(int number) => new(number);

    public static CellOrSite Site(int number) => new(~number);

    public double ValueIn(double* atCells, double* atSites) => IsCell ? atCells[_code] : atSites[~_code];
}
