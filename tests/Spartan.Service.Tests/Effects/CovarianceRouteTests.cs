using MathNet.Numerics;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>The routes that evaluate a model, against closed formulas.</summary>
public class CovarianceRouteTests
{
    private const string Stretched = "type=exponential&variance=2&range=7&nugget=0.5&azimuth=30&ratio=0.4";

    private static readonly Kernel StretchedKernel = Formulas.Exponential(2, 7).WithAnisotropy(30, 0.4).WithNugget(0.5);

    [Theory]
    [InlineData("", 0, 1)]
    [InlineData("&quantity=covariance", 0, 1)]
    [InlineData("&quantity=correlation", 0, 1 / 2.5)]
    [InlineData("&quantity=semivariogram", 2.5, -1)]
    [Covers("covariance", "lags", "quantity")]
    public async Task Each_quantity_is_given_at_vectors_and_at_distances_along_the_major_axis(string quantity, double offset, double factor)
    {
        double[] distances = [3, 0, 0.01, 20];
        double[][] vectors =
        [
            [3, -1],
            [0, 0],
            [-2, 5],
        ];
        double Expected(double[] lag) => offset + factor * StretchedKernel(lag);
        string url = $"/v1/covariance?{Stretched}{quantity}&lags=";
        AssertClose(
            distances.Select(distance => Expected(Formulas.Along(30, distance))),
            (await Shared.Get(url + string.Join(',', distances))).Numbers("values")
        );
        AssertClose(vectors.Select(Expected), (await Shared.Get(url + InQuery(vectors))).Numbers("values"));
    }

    [Fact]
    [Covers("covariance-matrix", "model", "points", "otherPoints")]
    public async Task A_matrix_has_a_row_for_each_point_and_a_column_for_each_other_point()
    {
        double[][] points =

            [
                [0, 0],
                [3, 4],
                [-2, 1],
            ],
            others =

            [
                [3, 4],
                [6, -1],
            ];
        string url = $"/v1/covariance-matrix?{Stretched}&points={InQuery(points)}";
        foreach ((string query, double[][] columns) in new[] { ("", points), ($"&otherPoints={InQuery(others)}", others) })
        {
            Reply reply = await Shared.Get(url + query);
            Assert.Equal(points.Length, reply.Json["values"]!.AsArray().Count);
            AssertClose(points.SelectMany(row => columns.Select(column => StretchedKernel(row.Minus(column)))), reply.Numbers("values"));
        }
    }

    [Theory]
    [InlineData(1)]
    [InlineData(3)]
    [Covers("spectral-density", "model", "wavenumbers")]
    public async Task The_density_is_the_papers_up_to_the_cutoff_and_leaves_out_the_nugget(int dimension)
    {
        double[] wavenumbers = [0.2, 0, 0.55, 0.7];
        Reply reply = await Shared.Get(
            $"/v1/spectral-density?type=spartan&eta0=5&eta1=-1&xi=3&cutoff=0.6&nugget=1&dimension={dimension}"
                + $"&wavenumbers={string.Join(',', wavenumbers)}"
        );
        AssertClose(wavenumbers.Select(k => k < 0.6 ? Formulas.SpartanDensity(5, -1, 3, dimension, k) : 0), reply.Numbers("values"));
    }

    // The integral of e^(−r/a) is 2a on a line, 2πa² on a plane, and 8πa³ in space.
    [Theory]
    [InlineData(1, 2)]
    [InlineData(2, 2 * Math.PI)]
    [InlineData(3, 8 * Math.PI)]
    [Covers("integral-range", "model")]
    public async Task The_integral_range_is_the_root_of_the_correlations_integral(int dimension, double integral)
    {
        Reply reply = await Shared.Get($"/v1/integral-range?type=exponential&variance=2&range=7&nugget=1&dimension={dimension}");
        AssertClose([7 * Math.Pow(integral, 1.0 / dimension), 2], [.. reply.Numbers("integralRange"), .. reply.Numbers("variance")]);
    }

    [Theory]
    [InlineData(1, new[] { 0.9, 0, 0.25 })]
    [InlineData(3, new[] { 1, 0.4 })]
    [InlineData(2, null)]
    [Covers("scale-spectrum", "model", "alphas")]
    public async Task A_Gaussian_models_scales_follow_their_closed_form(int dimension, double[]? asked)
    {
        const double Range = 7;
        double[] alphas = asked ?? Generate.LinearSpaced(21, 0, 1);
        // With u = k·range/2, the peak of u^2α·e^(−u²) is (α/e)^α, and its integral over space is a gamma function.
        double Scale(double alpha)
        {
            double half = dimension / 2.0,
                integral = Math.Pow(Math.PI, half) * SpecialFunctions.Gamma(alpha + half) / SpecialFunctions.Gamma(half);
            return Range / 2 * Math.Pow(Math.Pow(alpha / Math.E, alpha) / integral, 1.0 / dimension);
        }

        Reply reply = await Shared.Get(
            $"/v1/scale-spectrum?type=gaussian&variance=2&range={Range}&dimension={dimension}"
                + (asked is null ? "" : $"&alphas={InQuery(asked)}")
        );
        AssertClose(alphas, reply.Numbers("alphas"));
        AssertClose(alphas.Select(Scale), reply.Numbers("scales"));
        AssertClose(alphas.Select(alpha => 2 * Math.PI * Scale(alpha)), reply.Numbers("ranges"));
    }
}
