using System.Text.Json;

namespace Spartan.Tests.Models;

/// <summary>models.json holds values from the defining integrals and special functions, computed with mpmath at 20 to 90 digits.</summary>
public class ReferenceValueTests
{
    private static readonly Case[] Cases = JsonSerializer.Deserialize<Case[]>(
        File.ReadAllText("Reference/models.json"),
        JsonSerializerOptions.Web
    )!;

    [Fact]
    public void Covariances_are_right_to_twelve_digits_of_the_variance() => Assert.All(Cases, reference =>
        {
            RadialModel model = reference.Build();
            double[] values = new double[reference.Lags.Length];
            model.Covariance(reference.Lags, values);
            Near.Equal(reference.Covariances, values, 1e-12 * model.Variance, context: reference.Name);
        });

    [Fact]
    public void Spectra_and_lengths_are_right() => Assert.All(Cases.Where(reference => reference.Scales is not null), reference =>
        {
            RadialModel model = reference.Build();
            double[] densities = new double[reference.Wavenumbers.Length];
            model.SpectralDensity(reference.Wavenumbers, densities);
            Near.Equal(reference.Densities, densities, 1e-290, 1e-11, reference.Name);
            Near.Equal(
                [reference.Variance, reference.IntegralRange],
                [model.Variance, model.IntegralRange],
                relative: 1e-11,
                context: reference.Name
            );
            Near.Equal(reference.Scales!, reference.Alphas.Select(model.Scale), relative: 1e-10, context: reference.Name);
        });

    [Theory]
    [InlineData(1e5, 2336.13)]
    [InlineData(1e6, 6743.83)]
    public void The_papers_integral_ranges_hold(double eta1, double range) =>
        Near.Equal(range, new SpartanModel(1, eta1, 10).IntegralRange, 0.005);

    private sealed record Case(
        Dictionary<string, JsonElement> Model,
        double[] Lags,
        double[] Covariances,
        double[] Wavenumbers,
        double[] Densities,
        double Variance,
        double IntegralRange,
        double[] Alphas,
        double[]? Scales
    )
    {
        public string Name => JsonSerializer.Serialize(Model);

        public RadialModel Build() =>
            Generate
                .Families.Single(family => family.Name == Model["type"].GetString())
                .Create(
                    Model
                        .Where(pair => pair.Key is not ("type" or "dimension"))
                        .ToDictionary(pair => pair.Key, pair => pair.Value.GetDouble()),
                    Model.TryGetValue("dimension", out JsonElement dimension) ? dimension.GetInt32() : 2,
                    0,
                    null
                );
    }
}
