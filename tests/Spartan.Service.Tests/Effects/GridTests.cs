using static Spartan.Service.Tests.Effects.Formulas;

namespace Spartan.Service.Tests.Effects;

/// <summary>Each member of a grid, by the places at which values are given.</summary>
public class GridTests
{
    [Theory]
    [InlineData("kriging")]
    [InlineData("fields")]
    [Covers("kriging fields", "grid")]
    [Covers("grid", "nx", "ny", "nz", "dx", "dy", "dz", "x0", "y0", "z0")]
    public Task Each_axis_has_its_own_count_step_and_first_centre(string route) =>
        AssertGrid(route, "nx=4&ny=3&nz=2&dx=11&dy=17&dz=23&x0=5&y0=31&z0=42", (4, 11, 5), (3, 17, 31), (2, 23, 42));

    [Theory]
    [InlineData("kriging")]
    [InlineData("fields")]
    [Covers("grid", "dx", "dy", "dz", "x0", "y0", "z0")]
    public async Task Steps_default_to_dx_which_defaults_to_1_and_first_centres_to_0(string route)
    {
        await AssertGrid(route, "nx=2&ny=3&nz=2&dx=19&dy=7", (2, 19, 0), (3, 7, 0), (2, 19, 0));
        await AssertGrid(route, "nx=3&ny=2&dx=19", (3, 19, 0), (2, 19, 0));
        await AssertGrid(route, "nx=5&x0=40", (5, 1, 40));
    }

    private static Task AssertGrid(string route, string grid, params (int Cells, double Step, double First)[] axes) =>
        new DataCase(Survey.Simulate(8, axes.Length), $"dimension={axes.Length}")
        {
            Targets = Survey.At(Centres(axes)),
            TargetQuery = grid,
        }.AssertOn(route);
}
