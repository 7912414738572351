using Spartan.Geometry;
using Spartan.Models;
using Spartan.Simulation;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>One tile of a layer: how to ask for it, and what it should hold by the XYZ scheme and the library's waves.</summary>
internal sealed record TileLayer(int Zoom = 9, int X = 263, int Y = 169, long Seed = 4)
{
    private const double HalfWorld = Math.PI * Formulas.EarthRadius;

    public double Width => 2 * HalfWorld / Math.Pow(2, Zoom);

    public double West => X * Width - HalfWorld;

    public double North => HalfWorld - Y * Width;

    /// <summary>The model has a standard deviation of 2.</summary>
    private string Query => $"type=matern&variance=4&range=9000&nu=1.5&azimuth=30&ratio=0.5&seed={Seed}";

    public double[] Expected(long realization = 0, int size = 256, double groundScale = 1)
    {
        double pixel = Width / size;
        var grid = new Grid(
            size,
            size,
            dx: groundScale * pixel,
            x0: groundScale * (West + pixel / 2),
            y0: groundScale * (North - Width + pixel / 2)
        );
        var model = new MaternModel(4, 9000, 1.5, anisotropy: new Anisotropy(30, 0.5));
        return Checks.Draws(FieldPlan.Waves(model, grid, Support.Cell), Seed, realization);
    }

    /// <summary>Asks for the tile directly, or as a map does, by the template in the layer's TileJSON.</summary>
    public async Task<Reply> Get(string route, string extension, string options = "")
    {
        string template =
            route == "tilejson"
                ? (string)(await TileJson(options)).Json["tiles"]![0]!
                : $"/v1/tiles/{{z}}/{{x}}/{{y}}.png?{Query}&{options}";
        return await Shared.Get(template.Replace("{z}/{x}/{y}.png", $"{Zoom}/{X}/{Y}.{extension}"));
    }

    public Task<Reply> TileJson(string options) => Shared.Get($"/v1/tiles/tilejson.json?{Query}&{options}");
}
