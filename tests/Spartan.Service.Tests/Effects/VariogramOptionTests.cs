using static Spartan.Service.Tests.Effects.Checks;

namespace Spartan.Service.Tests.Effects;

/// <summary>The variogram's options, on the variogram itself and on the least-squares fit to it.</summary>
public class VariogramOptionTests
{
    private const string LeastSquares = "fit?method=least-squares&type=exponential&range=30&nugget=0";

    private static readonly Site[] Sites = Survey.Simulate(70);

    private static readonly Dictionary<string, Binning> Meanings = new()
    {
        [""] = new(),
        ["maxLag=70"] = new(MaxLag: 70),
        ["bins=6"] = new(Bins: 6),
        ["azimuth=60"] = new(Azimuth: 60),
        ["azimuth=160&angleTolerance=40"] = new(Azimuth: 160, Angle: 40),
        ["estimator=matheron"] = new(),
        ["estimator=cressie"] = new(Robust: true),
        ["maxLag=55&bins=8&azimuth=20&angleTolerance=12&estimator=cressie"] = new(55, 8, 20, 12, Robust: true),
    };

    public static TheoryData<string> EachOption => [.. Meanings.Keys];

    [Theory]
    [MemberData(nameof(EachOption))]
    [Covers("variogram", "maxLag", "bins", "azimuth", "angleTolerance", "estimator")]
    public async Task A_variogram_is_the_plain_loop_over_its_pairs(string options) =>
        AssertBins(Textbook.Variogram(Sites, Meanings[options]), await Sites.SendTo($"variogram?{options}"));

    [Theory]
    [MemberData(nameof(EachOption))]
    [Covers("fit", "method", "maxLag", "bins", "azimuth", "angleTolerance", "estimator")]
    public Task Least_squares_fits_the_variogram_that_the_options_ask_for(string options) =>
        AssertLeastSquares(options, Formulas.Exponential(1, 30), Textbook.Variogram(Sites, Meanings[options]));

    [Theory]
    [InlineData("trend=linear", 1, false)]
    [InlineData("trend=quadratic", 2, false)]
    [InlineData("driftColumns=depth", 0, true)]
    [Covers("fit", "trend", "driftColumns")]
    public Task Least_squares_works_on_the_residuals_from_the_trend(string options, int degree, bool drifts) =>
        AssertLeastSquares(
            options,
            Formulas.Exponential(1, 30),
            Textbook.Variogram(Textbook.Residuals(Sites, new() { TrendDegree = degree, DriftsWithDepth = drifts }), new Binning())
        );

    [Fact]
    [Covers("fit", "model")]
    public Task Least_squares_takes_a_held_anisotropy_from_four_directions() =>
        AssertLeastSquares("azimuth=30&ratio=0.5", Formulas.Exponential(1, 30).WithAnisotropy(30, 0.5), FourDirections());

    [Fact]
    [Covers("fit", "fitAnisotropy")]
    public async Task Least_squares_finds_an_anisotropy_that_no_other_on_a_lattice_betters()
    {
        Bin[] bins = FourDirections();
        double LeastMisfit(double azimuth, double ratio)
        {
            Kernel Scaled(double variance) => Formulas.Exponential(variance, 30).WithAnisotropy(azimuth, ratio);
            return Textbook.Misfit(Scaled(Textbook.Misfit(Scaled(1), bins).BestScale), bins).WeightedSquares;
        }

        JsonNode fit = (await Sites.SendTo($"{LeastSquares}&fitAnisotropy=true")).Json,
            axes = fit["model"]!["anisotropy"]!;
        double squares = (double)fit["weightedSquares"]!;
        AssertClose([LeastMisfit((double)axes["azimuth"]!, (double)axes["ratio"]!)], [squares]);
        Assert.InRange(squares, 0, Formulas.Centres((18, 10, 0), (9, 0.1, 0.1)).Min(node => LeastMisfit(node[0], node[1])));
    }

    [Fact]
    [Covers("variogram", "azimuths", "bandwidth")]
    public async Task Several_directions_come_one_after_another_each_within_its_bandwidth()
    {
        static double Sideways(Site one, Site other, double azimuth) =>
            Math.Abs(one.Place.Minus(other.Place).Dot(Formulas.Along(azimuth + 90, 1)));
        Bin[] bins =
        [
            .. new[] { 110, 20 }.SelectMany(azimuth =>
                Textbook.Variogram(Sites, new Binning(Azimuth: azimuth, Angle: 40) { Counts = (a, b) => Sideways(a, b, azimuth) <= 7 })
            ),
        ];
        Reply reply = await Sites.SendTo("variogram?azimuths=110,20&angleTolerance=40&bandwidth=7");
        AssertBins(bins, reply);
        Assert.Equal(bins.Select(bin => bin.Azimuth), reply.Numbers("azimuth"));
        Assert.Null((await Sites.SendTo("variogram?azimuth=20")).Json["azimuth"]);
    }

    [Fact]
    [Covers("variogram", "dip", "dips")]
    public async Task A_dip_takes_the_pairs_in_a_cone()
    {
        Site[] sites = Survey.Simulate(90, dimension: 3);
        Bin[] InCone(double azimuth, double dip)
        {
            bool Counts(double[] lag) =>
                Math.Abs(lag.Dot(Formulas.Direction(azimuth, dip))) is var along
                && along >= lag.Norm() * double.CosPi(1 / 6.0)
                && lag.Dot(lag) - along * along <= 400;
            return Textbook.Variogram(sites, new Binning(MaxLag: 60, Bins: 4) { Counts = (a, b) => Counts(a.Place.Minus(b.Place)) });
        }

        const string Cone = "variogram?dimension=3&maxLag=60&bins=4&angleTolerance=30&bandwidth=20";
        AssertBins(InCone(70, -35), await sites.SendTo($"{Cone}&azimuth=70&dip=-35"));
        Reply several = await sites.SendTo($"{Cone}&azimuths=70,0&dips=10,90");
        AssertBins([.. InCone(70, 10), .. InCone(0, 90)], several);
        Assert.Equal([10, 90], several.Numbers("dip").Distinct());
    }

    [Fact]
    [Covers("variogram", "groupColumn")]
    public async Task Down_holes_only_pairs_in_one_hole_count_in_bins_that_suit_a_holes_length()
    {
        Site[] sites =
        [
            .. Survey.Simulate(60, dimension: 3).Select((site, i) => site with { Place = [i % 3 * 4, i % 3 * 900, site.Place[2]] }),
        ];
        double longest = sites.GroupBy(site => site.Soil).Max(hole => hole.Max(site => site.Place[2]) - hole.Min(site => site.Place[2]));
        AssertBins(Textbook.Variogram(sites, new Binning(0.33333 * longest)), await sites.SendTo("variogram?dimension=3&groupColumn=soil"));
        AssertBins(
            Textbook.Variogram(Sites, new Binning(50) { Counts = (a, b) => a.Soil == b.Soil }),
            await Sites.SendTo("variogram?maxLag=50&groupColumn=soil")
        );
    }

    private static Bin[] FourDirections() =>
        [.. new[] { 0, 45, 90, 135 }.SelectMany(azimuth => Textbook.Variogram(Sites, new Binning(Azimuth: azimuth)))];

    /// <summary>With all else held, the best variance has a closed form.</summary>
    private static async Task AssertLeastSquares(string options, Kernel correlation, Bin[] bins)
    {
        double best = Textbook.Misfit(correlation, bins).BestScale;
        JsonNode fit = (await Sites.SendTo($"{LeastSquares}&{options}")).Json;
        AssertClose(
            [best, Textbook.Misfit(lag => best * correlation(lag), bins).WeightedSquares],
            [(double)fit["model"]!["variance"]!, (double)fit["weightedSquares"]!]
        );
    }
}
