using MathNet.Numerics.Distributions;
using static Spartan.Service.Tests.Effects.Checks;
using static Spartan.Service.Tests.Service;

namespace Spartan.Service.Tests.Effects;

/// <summary>Layers and transforms, against the textbook's kriging of the transformed values.</summary>
public class LayerOptionTests
{
    private const string Model = "type=exponential&variance=2&range=30";

    private static readonly Kernel Kernel = Formulas.Exponential(2, 30);
    private static readonly Site[] Logs = Survey.Simulate(25),
        Targets = Survey.Simulate(6, seed: 2),
        Skewed = Back(Math.Exp),
        Squares = Back(value => Math.Pow(1 + value / 2, 2));

    private static readonly string Map = $"{Model}&points={InQuery(Targets.Places())}";
    private static readonly (double M, double V)[] Kriged = [.. Targets.Select(target => Textbook.Krige(Kernel, Logs, target, new()))];

    [Fact]
    [Covers("kriging", "layers", "dataTransform")]
    public async Task Layers_are_in_the_datas_units_under_the_names_that_were_asked_for()
    {
        Reply reply = await Skewed.SendTo($"kriging?{Map}&dataTransform=log&layers=SD,quantile:0.9,above:2e4,below:20000,estimate");
        Assert.Equal(
            ["warnings", "sd", "quantile:0.9", "above:2e4", "below:20000", "estimate"],
            reply.Json.AsObject().Select(member => member.Key)
        );
        (double, double)[] Pairs(string one, string other) => [.. reply.Numbers(one).Zip(reply.Numbers(other))];
        LogNormal[] values = [.. Kriged.Select(kriged => new LogNormal(kriged.M, Math.Sqrt(kriged.V)))];
        AssertClose(values.Select(value => value.Mean), reply.Numbers("estimate"));
        AssertClose(values.Select(value => value.StdDev), reply.Numbers("sd"));
        AssertClose(values.Select(value => value.InverseCumulativeDistribution(0.9)), reply.Numbers("quantile:0.9"));
        AssertClose(values.Select(value => value.CumulativeDistribution(2e4)), reply.Numbers("below:20000"));
        Assert.All(Pairs("above:2e4", "below:20000"), pair => AssertClose([1], [pair.Item1 + pair.Item2]));
    }

    [Fact]
    [Covers("kriging", "lambda")]
    public async Task A_square_roots_estimate_is_the_mean_of_a_square()
    {
        Reply reply = await Squares.SendTo($"kriging?{Map}&dataTransform=box-cox&lambda=0.5&layer=estimate&format=npy");
        AssertClose(Kriged.Select(kriged => Math.Pow(1 + kriged.M / 2, 2) + kriged.V / 4), reply.Array);
        Assert.Equal(("6", "0.5"), (reply.Headers["Spartan-Shape"], reply.Headers["Spartan-Lambda"]));
    }

    [Fact]
    [Covers("cross-validation", "dataTransform", "lambda")]
    public async Task Cross_validation_answers_in_the_datas_units()
    {
        Reply reply = await Squares.SendTo($"cross-validation?{Model}&dataTransform=box-cox&lambda=0.5");
        AssertClose(Squares.Select(site => site.Value), reply.Numbers("observed"));
        AssertClose(
            Logs.Select(site => Textbook.Krige(Kernel, Logs.Except([site]), site, new()))
                .Select(kriged => Math.Pow(1 + kriged.Estimate / 2, 2) + kriged.Variance / 4),
            reply.Numbers("estimate")
        );
        AssertClose((await Logs.SendTo($"cross-validation?{Model}")).Numbers("meanSquaredZ"), reply.Numbers("meanSquaredZ"));
    }

    [Fact]
    [Covers("fields", "dataTransform", "lambda")]
    public async Task A_field_is_the_back_transform_of_the_transformed_datas_field()
    {
        double[] normal = (await Logs.SendTo($"fields?{Map}&seed=1&realizations=3")).Array;
        AssertClose(normal.Select(Math.Exp), (await Skewed.SendTo($"fields?{Map}&seed=1&realizations=3&dataTransform=log")).Array);
        AssertClose(
            normal.Select(value => Math.Pow(1 + value / 2, 2)),
            (await Squares.SendTo($"fields?{Map}&seed=1&realizations=3&dataTransform=box-cox&lambda=0.5")).Array
        );
    }

    [Fact]
    public async Task A_fit_estimates_lambda_and_its_answer_can_be_sent_back()
    {
        Site[] sites = [.. Survey.Simulate(150).Select(site => site with { Value = Math.Exp(site.Value) })];
        const string BoxCox = "dataTransform=box-cox&points=5,5";
        Reply fitted = await sites.SendTo($"kriging?{BoxCox}&fit=true&type=exponential");
        Assert.InRange((double)fitted.Json["lambda"]!, 0, 0.1);
        Assert.Equal(fitted.Numbers("lambda"), (await sites.SendTo("fit?dataTransform=box-cox&type=exponential")).Numbers("lambda"));
        Reply given = await sites.SendTo($"kriging?{BoxCox}&lambda={fitted.Json["lambda"]}&model={InQuery(fitted.Json["model"]!)}");
        Assert.Equal(fitted.Numbers("estimate"), given.Numbers("estimate"));
    }

    [Theory]
    [InlineData("layers=median", "quantile:P")]
    [InlineData("layers=quantile:90", "above 0 and below 1")]
    [InlineData("layers=above:", "a number for P or T")]
    [InlineData("layers=above:1%00", "a number for P or T")]
    [InlineData("layers=sd,sd", "each once")]
    [InlineData("layers=sd&layer=sd", "together")]
    [InlineData("dataTransform=box-cox", "fit=true")]
    [InlineData("dataTransform=log", "row 3, column \"value\": 0 is not above 0")]
    [InlineData("support=cell", "give areas")]
    public async Task A_slip_is_refused_with_its_cure(string fields, string cure) =>
        (await Shared.Upload($"/v1/kriging?{Map}&{fields}", "x,y,value\n0,0,1\n9,9,0\n", "text/csv")).Refused(400, cure);

    private static Site[] Back(Func<double, double> back) => [.. Logs.Select(site => site with { Value = back(site.Value) })];
}
