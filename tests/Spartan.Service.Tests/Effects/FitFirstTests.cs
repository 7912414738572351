using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>Routes that fit their own model, and cross-validation in folds.</summary>
public class FitFirstTests
{
    private const string Routes = "kriging cross-validation fields",
        Held = "type=exponential&variance=2&range=30&nugget=0.1";

    private static readonly Site[] Sites = Survey.Simulate(40, kernel: Formulas.Gaussian(2, 40).WithNugget(0.01));
    private static readonly Kernel HeldKernel = Formulas.Exponential(2, 30).WithNugget(0.1);

    [Theory]
    [InlineData("", "")]
    [InlineData("type=exponential&fitAnisotropy=true", "trend=linear&measurementError=0.05")]
    [InlineData("type=spartan&eta1=0&xi=8&fitCutoff=true", "")]
    [InlineData("families=cubic,power", "")]
    [Covers(Routes, "fit", "fitAnisotropy", "fitCutoff", "families")]
    public async Task Fit_is_a_fit_and_then_the_route_with_that_model(string ofFit, string ofBoth)
    {
        string open = $"{ofFit}&{ofBoth}";
        JsonNode model = (await Sites.SendTo($"fit?{open}")).Json["model"]!;
        string given = $"model={InQuery(model)}&{ofBoth}";
        foreach (string route in (string[])["kriging?nx=3&ny=2&dx=30&format=npy", "fields?nx=3&ny=2&dx=30&seed=1"])
        {
            Reply fitted = await Sites.SendTo($"{route}&fit=true&{open}"),
                plain = await Sites.SendTo($"{route}&{given}");
            Assert.Equal(model.ToJsonString(), fitted.Ok().Headers["Spartan-Model"]);
            Assert.Equal(plain.Array, fitted.Array);
            Assert.DoesNotContain("Spartan-Model", plain.Headers);
        }

        Assert.Equal(model.ToJsonString(), (await Sites.SendTo($"cross-validation?fit=true&folds=2&{open}")).Json["model"]!.ToJsonString());
    }

    [Theory]
    [InlineData("kriging", ", 'points': [[1, 2, 3]]")]
    [InlineData("fields", ", 'points': [[1, 2, 3]], 'format': 'json'")]
    [InlineData("cross-validation", "")]
    [Covers(Routes, "dimension")]
    public async Task With_no_model_a_body_or_a_query_gives_the_dimension(string route, string rest)
    {
        const string Data =
            "'data': {'x': [0, 9, 3, 4, 7, 1], 'y': [0, 2, 7, 1, 5, 5], 'z': [1, 2, 4, 8, 0, 3], 'value': [1, 5, 2, 4, 3, 9]}";
        Assert.Equal(3, (int)(await Shared.Post(route, $"{Data}, 'fit': true, 'dimension': 3{rest}")).Json["model"]!["dimension"]!);
        Assert.Equal(3, (int)(await Shared.Post($"{route}?dimension=3", $"{Data}, 'fit': true{rest}")).Json["model"]!["dimension"]!);
    }

    [Fact]
    [Covers("cross-validation", "fit", "folds")]
    public async Task With_fit_each_of_ten_folds_has_a_model_fitted_without_it()
    {
        Reply reply = await Sites.SendTo("cross-validation?type=exponential&range=30&nugget=0&fit=true");
        double[] folds = reply.Numbers("fold");
        Assert.Equal(Enumerable.Repeat(4, 10), folds.CountBy(fold => fold).Select(fold => fold.Value));
        AssertFolds(
            reply,
            site => folds[Array.IndexOf(Sites, site)],
            known => Formulas.Exponential(Textbook.Likelihood(Formulas.Exponential(1, 30), known, new()).BestScale, 30)
        );
        Assert.Equal(3, (await Sites.SendTo($"cross-validation?{Held}&folds=3")).Numbers("fold").Distinct().Count());
    }

    [Fact]
    [Covers("cross-validation", "groupColumn", "blockSize")]
    public async Task Whole_groups_or_blocks_are_left_out()
    {
        AssertFolds(await Sites.SendTo($"cross-validation?{Held}&groupColumn=soil"), site => site.Soil, _ => HeldKernel);

        static double Block(Site site, int axis) => Math.Floor((site.Place[axis] - Sites.Min(other => other.Place[axis])) / 30);
        AssertFolds(await Sites.SendTo($"cross-validation?{Held}&blockSize=30"), site => (Block(site, 0), Block(site, 1)), _ => HeldKernel);
        double[] dealt = (await Sites.SendTo($"cross-validation?{Held}&blockSize=30&folds=4")).Numbers("fold");
        Assert.All(Sites.Zip(dealt).GroupBy(row => (Block(row.First, 0), Block(row.First, 1))), block =>
            Assert.Single(block.DistinctBy(row => row.Second))
        );
    }

    [Theory]
    [InlineData("kriging?nx=2&ny=2", 400, "model", "fit=true")]
    [InlineData("cross-validation?fit=true&folds=41", 400, "folds", "(40)")]
    [InlineData("cross-validation?fit=true&blockSize=5&groupColumn=soil", 400, "blockSize", "groupColumn")]
    [InlineData("cross-validation?fit=true&blockSize=500", 422, "one location, group or block", "smaller")]
    [InlineData("fit?type=nugget&nugget=0", 400, "model.nugget", "above 0")]
    [InlineData("fit?categoryColumns=soil", 400, "categoryColumns", "driftColumns")]
    [InlineData("variogram?dip=90", 400, "dip", "dimension 3")]
    [InlineData("variogram?bandwidth=3", 400, "bandwidth", "azimuth")]
    [InlineData("variogram?azimuth=3&azimuths=1,2", 400, "azimuths", "together")]
    [InlineData("variogram?azimuths=1,2,3&dips=1,2", 400, "dips", "3 azimuths")]
    [InlineData("variogram?dips=100", 400, "dips", "-90")]
    public async Task What_cannot_be_done_is_refused_with_the_cure(string route, int status, string what, string cure) =>
        (await Sites.SendTo(route)).Refused(status, what, cure);

    private static void AssertFolds<T>(Reply reply, Func<Site, T> foldOf, Func<Site[], Kernel> kernelOf)
    {
        (double Estimate, double Variance)[] expected =
        [
            .. from site in Sites
            let known = Sites.Where(other => !foldOf(other)!.Equals(foldOf(site))).ToArray()
            select Textbook.Krige(kernelOf(known), known, site, new()),
        ];
        AssertClose(expected.Select(kriged => kriged.Estimate), reply.Numbers("estimate"));
        AssertClose(expected.Select(kriged => kriged.Variance), reply.Numbers("variance"));
    }
}
