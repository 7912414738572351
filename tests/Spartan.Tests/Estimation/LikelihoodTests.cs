using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Tests.Estimation;

/// <summary>The likelihoods, their gradients and their information, against the definitions on the rows as they were measured.</summary>
public class LikelihoodTests
{
    public static TheoryData<int> Seeds => Generate.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void Both_likelihoods_have_the_value_and_the_gradient_of_the_definition(int seed)
    {
        const double Step = 1e-4;
        (Samples samples, LikelihoodRows rows, ParameterSpace space, double[] point) = Problem(seed, replicates: true);
        foreach (
            FitCriterion criterion in (FitCriterion[])
                [new ExactLikelihood(rows, maxProbes: 8), Vecchia(rows, Metric.Identity, rows.Count - 1)]
        )
        {
            Score score = new Objective(space, criterion, prior: null, default).At(point, withSlopes: true).Score!;
            double Moved(int axis, double step) =>
                Textbook.LogLikelihood(space.ModelAt([.. point.Select((x, i) => i == axis ? x + step : x)], score.Scale), samples);
            Near.Equal(Moved(0, 0), score.Value, 1e-8);
            Near.Equal(point.Select((_, axis) => (Moved(axis, Step) - Moved(axis, -Step)) / (2 * Step)), score.Gradient, 1e-3, 1e-3);
        }
    }

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_information_is_that_of_the_definition(int seed)
    {
        // Vecchia's leaves the trend out of it. The exact one takes the trend out of the means alone, so it is tried without replicates.
        foreach (bool isExact in (bool[])[true, false])
        {
            (Samples samples, LikelihoodRows rows, ParameterSpace space, double[] point) = Problem(seed, replicates: !isExact);
            FitCriterion criterion = isExact ? new ExactLikelihood(rows, rows.Count) : Vecchia(rows, Metric.Identity, rows.Count - 1);
            Matrix<double> found = new Objective(space, criterion, prior: null, default).At(point, withSlopes: true).Score!.Information;
            Matrix<double> expected = Textbook.Information(
                at => space.ModelAt(at[..point.Length], Math.Exp(at.ElementAtOrDefault(point.Length))),
                space.IsScaleFree ? [.. point, 0] : point,
                samples,
                isExact
            );
            Near.Equal(
                expected.ToRowMajorArray(),
                found.SubMatrix(0, expected.RowCount, 0, expected.RowCount).ToRowMajorArray(),
                1e-3 * expected.Diagonal().Maximum()
            );
        }
    }

    [Fact]
    public void A_few_probes_give_the_information_to_some_percent()
    {
        var model = new MaternModel(1, 20, 1, nugget: 0.1);
        LikelihoodRows rows = RowsOf(model.Measured(new Random(1).Points(400, 2, 50)));
        var space = new ParameterSpace([new(MaternModel.Family)], null, default, rows.Data);
        double[] Diagonal(int probes) =>
            [
                .. new Objective(space, new ExactLikelihood(rows, probes), null, default)
                    .At([-2, 0, -2], withSlopes: true)
                    .Score!.Information.Diagonal(),
            ];
        Near.Equal(Diagonal(400), Diagonal(126), relative: 0.05);
    }

    [Fact]
    public void In_layered_ground_the_neighbours_must_be_nearest_in_the_models_metric()
    {
        var model = new ExponentialModel(1, 200, dimension: 3, nugget: 0.05, anisotropy: new(verticalRatio: 0.02));
        LikelihoodRows rows = RowsOf(model.Measured(new Random(1).DrillHoles(60)));
        var covariance = new TrialCovariance(model.WithoutNugget(), model.Nugget);
        double Value(FitCriterion criterion) => criterion.Evaluate(covariance, [], scaleFree: false, default)!.Value;
        double exact = Value(new ExactLikelihood(rows, 1));
        Near.Equal(exact, Value(Vecchia(rows, model.Metric, 30)), 4);
        Assert.True(Value(Vecchia(rows, Metric.Identity, 30)) < exact - 40);
    }

    [Fact]
    public void A_large_fit_says_that_it_is_approximate_and_its_model_scores_the_same_when_sent_back()
    {
        Samples samples = new ExponentialModel(1, 20, nugget: 0.1, anisotropy: new(30, 0.3)).Measured(new Random(1).Points(2100, 2, 50));
        FitResult fit = new ModelFitter(samples, new() { FitAnisotropy = true }).Fit(new ModelTemplate(ExponentialModel.Family));
        FitResult held = new ModelFitter(samples, new() { Nugget = fit.Model.Nugget }).Fit(((RadialModel)fit.Model).Held());
        Assert.Equal(LikelihoodKind.Vecchia, fit.Likelihood);
        Near.Equal(fit.LogLikelihood!.Value, held.LogLikelihood!.Value, 1e-7);
    }

    [Fact]
    public void A_category_that_a_share_of_the_terms_lacks_is_still_fitted()
    {
        const int Count = 20_000;
        PointSet sites = new Random(1).Points(Count, 2);
        // Of 30 categories of one row each, some are out of reach of the terms that a search takes.
        double[][] rare = [.. Enumerable.Range(0, 30).Select(row => Enumerable.Range(0, Count).Select(i => i == row ? 1.0 : 0).ToArray())];
        var samples = new Samples(sites, FieldPlan.Waves(new ExponentialModel(1, 0.1, nugget: 0.3), sites).Fields(1), rare);
        FitResult fit = new ModelFitter(samples).Fit(new ExponentialModel(1, 0.1).Held("variance"));
        Near.Equal(0.3, fit.Model.Nugget, 0.03);
    }

    private static VecchiaLikelihood Vecchia(LikelihoodRows rows, Metric metric, int neighbours)
    {
        var search = new NeighbourMetric(rows.Sites, metric, default);
        return new VecchiaLikelihood(
            new OrderedSamples(rows, search.Earlier.SpatialOrder(), default),
            search,
            neighbours,
            int.MaxValue,
            default
        );
    }

    private static LikelihoodRows RowsOf(Samples samples)
    {
        MemoryBudget memory = MemoryBudget.OfMachine();
        int[] location = NearRepeats.Find(samples.Sites, default);
        var data = new FitData(samples, samples.Count, new() { Trend = Trend.Linear }, memory, default);
        return new LikelihoodRows(data, location, nuggetIsZero: false, [], memory, default);
    }

    /// <summary>
    /// A family with its anisotropy, on rows with a covariate. Some problems have a sum, and half have measurement errors.
    /// </summary>
    private static (Samples, LikelihoodRows, ParameterSpace, double[] Point) Problem(int seed, bool replicates)
    {
        var random = new Random(seed);
        int dimension = 1 + seed % 3,
            count = replicates ? 50 : 35;
        var samples = new Samples(
            random.Points(35, dimension).Take([.. Enumerable.Range(0, count).Select(i => i < 35 ? i : random.Next(8))], default),
            random.Normals(count),
            [random.Values(count)]
        );
        if (seed >= 6)
            samples = samples.WithErrors([.. Enumerable.Range(0, count).Select(_ => random.Pick(0, 0.2, 0.7))]);
        LikelihoodRows rows = RowsOf(samples);
        ModelTemplate[] templates =
        [
            new(Generate.Families[seed % 6]),
            .. seed % 4 == 1 ? [new(GaussianModel.Family)] : Array.Empty<ModelTemplate>(),
        ];
        var space = new ParameterSpace(templates, null, new FitFreedom(Anisotropy: dimension > 1, Cutoff: seed == 6), rows.Data);
        return (samples, rows, space, [.. space.Axes.Select(axis => axis.Centre + random.NextDouble() - 0.5)]);
    }
}
