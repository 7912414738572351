using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Simulation;

/// <summary>How many cells and earlier sites a site is drawn given. All the sizes are empirical.</summary>
/// <param name="NearestCells">The nearest cells.</param>
/// <param name="SecondMetricCells">The nearest cells under a second anisotropy, for a sum whose parts disagree.</param>
/// <param name="SearchColumns">The cells in each row among which the nearest are sought.</param>
/// <param name="IsotropicSearchRows">The rows, along each axis after x, in which an isotropic model's nearest cells are sought.</param>
/// <param name="BlockSpacings">The spacings, in cells, of the further blocks round the site.</param>
/// <param name="EarlierSites">The nearest earlier sites.</param>
internal sealed record GivenCounts(
    int NearestCells,
    int SecondMetricCells,
    int SearchColumns,
    int IsotropicSearchRows,
    int[] BlockSpacings,
    int EarlierSites
)
{
    // A nugget of this share of the variance hides the errors of the usual counts. Wider ones take about four times as long and twice
    // the memory, which is too much for more sites than this.
    private const double MaxWideNugget = 1e-4;
    private const int MaxWideSites = 1 << 17;

    public static GivenCounts For(FieldMethod method, CovarianceModel model, Grid grid, int sites) =>
        method == FieldMethod.Periodic ? Periodic(grid.Dimension)
        : sites <= MaxWideSites && IsPoorlyScreened(model, grid) ? Certified(grid.Dimension) with { NearestCells = 160, EarlierSites = 64 }
        : Certified(grid.Dimension);

    /// <summary>In 3-D the usual cells reach under three steps, and those beyond still tell of a smooth field with no noise.</summary>
    private static bool IsPoorlyScreened(CovarianceModel model, Grid grid) =>
        grid.Dimension == 3
        && model.Nugget < MaxWideNugget * model.Variance
        && model.Parts.All(part => Smoothness.IsDifferentiable(part, grid));

    /// <summary>
    /// Kriging compares a site with all the cells of a block, so what its own cells leave of it must be independent of the others. That
    /// takes every cell out to three to five steps, and they matter more than distant ones.
    /// </summary>
    private static GivenCounts Certified(int dimension) =>
        new(
            NearestCells: dimension switch
            {
                1 => 8,
                2 => 72,
                _ => 88,
            },
            SecondMetricCells: 48,
            SearchColumns: 16,
            IsotropicSearchRows: 10,
            BlockSpacings: dimension == 1 ? [4, 16, 64] : [],
            EarlierSites: 32
        );

    /// <summary>A seed's periodic fields must stay the same in every release, and so must these.</summary>
    private static GivenCounts Periodic(int dimension) =>
        new(
            NearestCells: 16,
            SecondMetricCells: 0,
            SearchColumns: 8,
            IsotropicSearchRows: 6,
            BlockSpacings: dimension switch
            {
                1 => [1, 4, 16, 64],
                2 => [1, 3, 9, 27],
                _ => [1, 5],
            },
            EarlierSites: 20
        );
}
