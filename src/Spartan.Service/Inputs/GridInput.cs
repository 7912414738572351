using Spartan.Geometry;
using Spartan.Service.Binding;
using Spartan.Service.Configuration;

namespace Spartan.Service.Inputs;

/// <summary>The members of <c>grid</c>.</summary>
internal static class GridInput
{
    // The counts are read as doubles, so that one of any size is refused by maxCells.
    private static readonly Parameter<double> Nx = Count('x').Required();

    private static readonly Parameter<double?> Ny = Count('y'),
        Nz = Count('z');

    private static readonly Parameter<double> Dx = Parameter.Number("dx", "The cell size along x.", Interval.Above(0)).WithDefault(1);

    private static readonly Parameter<double?> Dy = StepLikeDx('y'),
        Dz = StepLikeDx('z');

    private static readonly Parameter<double> X0 = Origin('x'),
        Y0 = Origin('y'),
        Z0 = Origin('z');

    private static readonly Parameter<Crs?> GridCrs = Crs.Declare("crs", "The grid's reference system, such as EPSG:28992.");

    public static Declaration[] Members { get; } = [Nx, Ny, Nz, Dx, Dy, Dz, X0, Y0, Z0, GridCrs];

    public static Places Read(Arguments grid, LimitSettings limits)
    {
        double nx = grid.Get(Nx);
        double? ny = CountOfAxisInUse(grid, Ny, Dy, Y0),
            nz = CountOfAxisInUse(grid, Nz, Dz, Z0);
        limits.RequireCells(nx * (ny ?? 1) * (nz ?? 1));
        Grid cells = InvalidInputException.Translate(grid.PathOf, () =>
            new Grid((int)nx, (int?)ny, (int?)nz, grid.Get(Dx), grid.Get(Dy), grid.Get(Dz), grid.Get(X0), grid.Get(Y0), grid.Get(Z0))
        );
        return new Places(cells, grid.Get(GridCrs), []);
    }

    private static double? CountOfAxisInUse(Arguments grid, Parameter<double?> count, Declaration step, Declaration origin) =>
        grid.Get(count) ?? (grid.Has(step) || grid.Has(origin) ? throw grid.Missing(count) : null);

    private static Parameter<double?> Count(char axis) =>
        Parameter.Integer<double>($"n{axis}", $"The number of cells along {axis}.", Interval.From(1));

    private static Parameter<double?> StepLikeDx(char axis) =>
        Parameter.Number($"d{axis}", $"The cell size along {axis}; by default dx.", Interval.Above(0));

    private static Parameter<double> Origin(char axis) =>
        Parameter.Number($"{axis}0", $"The {axis} of the first cell's centre.").WithDefault(0);
}
