namespace Spartan.Tests.Estimation;

/// <summary>Work is cancelled from inside, by something that it calls, and what it does afterwards is counted. Nothing is timed.</summary>
public sealed class CancellationTests : IDisposable
{
    private const int Large = LocalKriging.MaxBatched + 1;

    private static readonly ExponentialModel Model = new(1, 0.5);

    private readonly CancellationTokenSource _source = new();

    public void Dispose() => _source.Dispose();

    // The targets are few enough for one core to take them all at once, so only checks inside that piece can stop it.
    [Theory]
    [InlineData(20, false)]
    [InlineData(20, true)]
    [InlineData(Large, false)]
    [InlineData(Large, true)]
    public void Local_kriging_reads_no_further_target(int neighbors, bool interpolates)
    {
        Kriging kriging = Kriging.Create(Model, Scattered(400), new() { Neighbors = neighbors });
        Assert.Equal(1, TargetsReadWhenTheFirstCancels(kriging, 60, interpolates));
    }

    // A target is read for its covariances and for its trend, 32 to a panel and 24 to an interpolation's group.
    [Theory]
    [InlineData(32, false, 2 * 32)]
    [InlineData(190, true, 2 * 24)]
    public void Global_kriging_stops_within_a_panel(int targets, bool interpolates, int reads) =>
        Assert.Equal(reads, TargetsReadWhenTheFirstCancels(Kriging.Create(Model, Scattered(400)), targets, interpolates));

    [Theory]
    [InlineData(5)]
    [InlineData(Large)]
    public void Cross_validation_stops_before_a_later_system_that_is_singular(int neighbors)
    {
        // The last 300 sites are a cluster far from the first 400, and too tight for any system.
        var random = new Random(1);
        var sites = new PointSet([.. random.Values(800), .. random.Values(600, 1e-13).Select(x => x + 50)], 2);
        var samples = new Samples(sites, random.Values(700));
        Action? onUse = null;
        CovarianceModel model = Exponential(_ => onUse?.Invoke())
            .Create(new Dictionary<string, double> { ["variance"] = 1, ["range"] = 1 });
        Kriging kriging = Kriging.Create(model, samples, new() { Neighbors = neighbors });
        onUse = _source.Cancel;
        Assert.Throws<OperationCanceledException>(() => kriging.CrossValidate(_source.Token));
        Assert.Throws<NotComputableException>(() => kriging.CrossValidate());
    }

    [Theory]
    [InlineData(FitMethod.Likelihood, 100)]
    [InlineData(FitMethod.Likelihood, 400)]
    [InlineData(FitMethod.LeastSquares, 100)]
    public void A_fit_tries_no_further_model(FitMethod method, int count)
    {
        // Trials of one shape share a table, so it is new shapes that can be counted.
        HashSet<double> powers = [];
        double Stable(double h, IReadOnlyDictionary<string, double> parameters)
        {
            lock (powers)
            {
                if (powers.Add(parameters["power"]) && powers.Count == 3)
                    _source.Cancel();
            }

            return Math.Exp(-Math.Pow(h, parameters["power"]));
        }

        var family = ModelFamily.FromCorrelation(
            "stable",
            "",
            Stable,
            maxDimension: 2,
            new ModelParameter("power", "", Interval.Above(0, 2), typical: 1)
        );
        var fitter = new ModelFitter(
            Model.Measured(new Random(1).Points(count, 2)),
            new() { Method = method },
            cancellation: _source.Token
        );
        Assert.Throws<OperationCanceledException>(() => fitter.Rank([family]));
        // The evaluation that was under way may have made the table of its nudge.
        Assert.InRange(powers.Count, 3, 4);
    }

    [Theory]
    [InlineData("global")]
    [InlineData("local")]
    [InlineData("fit")]
    [InlineData("variogram")]
    public void Preparation_stops_at_its_first_step(string job)
    {
        var memory = new CancellingBudget(_source);
        Samples samples = Scattered(50);
        Assert.Throws<OperationCanceledException>(() =>
            job switch
            {
                "global" => Kriging.Create(Model, samples, null, memory, _source.Token),
                "local" => Kriging.Create(Model, samples, new() { Neighbors = 5 }, memory, _source.Token),
                "fit" => new ModelFitter(samples, null, memory, _source.Token),
                _ => (object)EmpiricalVariogram.Estimate(samples, new(), memory, _source.Token),
            }
        );
        Assert.Equal(1, memory.Reservations);
    }

    [Fact]
    public unsafe void Every_long_pass_looks_at_the_token()
    {
        Samples samples = Scattered(50);
        var factor = new Cholesky(50);
        Assert.True(factor.TryFactor(Model, samples.Sites, 0, 0, default));
        using Scratch panel = Scratch.Zeroed(50 * 16);
        _source.Cancel();
        CancellationToken cancelled = _source.Token;
        Action[] passes =
        [
            () => _ = new KdTree(samples.Sites, 50, cancellation: cancelled),
            () => Crowding.MaxWithin(samples.Sites, 1, cancelled),
            () => samples.Take([0, 1], cancelled),
            () => Samples.CheckedDrift([samples.Observed], 50, cancelled),
            () => _ = new LeastSquaresTrend(samples, Trend.Constant, MemoryBudget.OfMachine(), cancelled),
            () => NearRepeats.Find(samples.Sites, cancelled),
            () => Folds.ByBlock(samples.Sites, 1, cancellation: cancelled),
            () => _ = new WhitenedRows(factor, 1, (_, _) => { }, cancelled),
            () => factor.SolveTransposed(new MatrixView(panel.Pointer, 16), 16, cancelled),
        ];
        Assert.All(passes, pass => Assert.Throws<OperationCanceledException>(pass));
    }

    private static Samples Scattered(int count) => new(new Random(1).Points(count, 2), new Random(2).Values(count));

    /// <summary>The exponential family, which shows the parameters of each model that is evaluated.</summary>
    private static ModelFamily Exponential(Action<object> see) =>
        ModelFamily.FromCorrelation(
            "watched",
            "exp(−h)",
            (h, parameters) =>
            {
                see(parameters);
                return Math.Exp(-h);
            },
            maxDimension: 2
        );

    private unsafe int TargetsReadWhenTheFirstCancels(Kriging kriging, int count, bool interpolates)
    {
        int reads = 0;
        var targets = new MappedLocations(new Random(3).Points(count, 2), 2, (from, to) =>
        {
            reads++;
            _source.Cancel();
            from.CopyTo(to);
        });
        using Scratch values = Scratch.Zeroed(kriging.Setup.Data.Count),
            field = Scratch.Zeroed(count);
        Assert.Throws<OperationCanceledException>(() =>
        {
            if (interpolates)
                kriging.AddInterpolated(new(targets, []), new MatrixView(values.Pointer, 1), 1, field.Pointer, _source.Token);
            else
                kriging.Predict(targets, field.Span, new double[count], null, _source.Token);
        });
        return reads;
    }

    private sealed class CancellingBudget(CancellationTokenSource source) : MemoryBudget(long.MaxValue)
    {
        public int Reservations { get; private set; }

        protected override void Resize(long bytes)
        {
            Reservations++;
            source.Cancel();
            base.Resize(bytes);
        }
    }
}
