using MathNet.Numerics.Distributions;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Random;
using Spartan.Geometry;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>A place with its value, two covariates for external drift, and the variance of its error.</summary>
internal sealed record Site(double[] Place, double Value = 0, double Depth = 0, string Soil = "", double Error = 0);

/// <summary>Seeded tables of measurements, and the way to send one.</summary>
internal static class Survey
{
    public static string[] Soils { get; } = ["sand", "clay", "loam"];

    /// <summary>Sites scattered over a cube of side 100, with a field of this covariance round a mean of 10.</summary>
    public static Site[] Simulate(int count, int dimension = 2, Kernel? kernel = null, int seed = 1)
    {
        var random = new MersenneTwister(seed);
        double[][] places = [.. Enumerable.Range(0, count).Select(_ => random.NextDoubles(dimension).Select(u => 100 * u).ToArray())];
        Vector<double> values =
            Textbook.Covariances(kernel ?? Formulas.Exponential(2, 30), places).Cholesky().Factor
            * Vector<double>.Build.Random(count, new Normal(random));
        return [.. places.Select((place, i) => new Site(place, 10 + values[i], 5 * random.NextDouble(), Soils[i % 3]))];
    }

    /// <summary>A covariate that is constant in cells of side 10, each of which holds its west and north edges.</summary>
    public static double DepthAt(double[] place) => (3 * Math.Floor(place[0] / 10) + Math.Pow(Math.Floor(10 - place[1] / 10), 2)) % 7;

    /// <summary>That covariate over the survey's square, as an ESRI grid.</summary>
    public static byte[] DepthRaster(double noData = -1) =>
        Encoding.ASCII.GetBytes(
            $"ncols 10\nnrows 10\nxllcorner 0\nyllcorner 0\ncellsize 10\nNODATA_value {noData}\n"
                + string.Join(' ', Formulas.Centres((10, 10, 5), (10, -10, 95)).Select(DepthAt))
        );

    public static Site[] Moved(this Site[] sites, Func<double[], double[]> move) =>
        [.. sites.Select(site => site with { Place = move(site.Place) })];

    public static double[][] Places(this Site[] sites) => [.. sites.Select(site => site.Place)];

    public static PointSet AsPoints(this Site[] sites) => new([.. sites.SelectMany(site => site.Place)], sites[0].Place.Length);

    public static Site[] At(IEnumerable<double[]> places) => [.. places.Select(place => new Site(place))];

    /// <summary>
    /// The coordinates, then the value, then the depth. By default the rest too, under the names that the service looks for.
    /// </summary>
    public static string Csv(this Site[] sites, string? header = null) =>
        string.Join(
            '\n',
            sites
                .Select(site =>
                    string.Join(',', site.Place.Append(site.Value).Append(site.Depth))
                    + (header is null ? $",{site.Soil},{site.Error}" : "")
                )
                .Prepend(header ?? string.Join(',', "xyz"[..sites[0].Place.Length].ToArray()) + ",value,depth,soil,error")
        );

    public static Task<Reply> SendTo(this Site[] sites, string routeAndQuery) =>
        Shared.Upload($"/v1/{routeAndQuery}", sites.Csv(), "text/csv");
}
