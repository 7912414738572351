namespace Spartan.Tests.Estimation;

/// <summary>
/// What work reserves, against the managed memory that is really alive while it runs. The heap is the whole process's, so these
/// tests run alone. Buffers outside the managed heap are not seen.
/// </summary>
[Collection(nameof(Numerics.RunAlone))]
public class ReservedMemoryTests
{
    private const int Rows = 60_000;

    // What does not grow with the input, such as a model's table, and what the test runner does meanwhile.
    private const long Fixed = 300_000;

    private static readonly ExponentialModel Model = new(1, 0.1, nugget: 0.1);

    public static TheoryData<int> DriftColumns => [0, 32];

    [Theory]
    [MemberData(nameof(DriftColumns))]
    public void Global_kriging(int columns) => CheckPrediction(Scattered(1200, columns), 3000, new() { Trend = Trend.Quadratic });

    [Theory]
    [MemberData(nameof(DriftColumns))]
    public void Local_kriging(int columns) =>
        CheckPrediction(Scattered(Rows, columns), 10_000, new() { Trend = Trend.Quadratic, Neighbors = 40 });

    [Theory]
    [MemberData(nameof(DriftColumns))]
    public void Kriging_within_a_wide_radius(int columns) => CheckPrediction(Scattered(600, columns), 130, new() { MaxDistance = 1.8 });

    [Fact]
    public void Kriging_from_all_the_data_by_iteration() => CheckPrediction(Scattered(Rows / 3, 2), 10_000, new());

    [Fact]
    public void Kriging_through_a_lattice() =>
        CheckPrediction(Scattered(12_000, 0), 50, new(), BesselLommelModel.WithVariance(1, 1, 0.002, cutoff: 500, nugget: 0.1));

    [Fact]
    public void Transformed_means_over_an_area_of_many_corners()
    {
        Samples samples = Scattered(300, 0);
        var area = new Area([
            [
                [.. Enumerable.Range(0, 2 * Rows).Select(i => 0.5 + double.SinPi((double)i / Rows + i % 2 / 2.0) / 2)],
            ],
        ]);
        Check(memory =>
        {
            DataTransform scores = DataTransform.NormalScore(samples, memory);
            Kriging kriging = Kriging.Create(Model, scores.Apply(samples, memory), memory: memory);
            return kriging.PredictLayers(Blocks.Of([area]), [(Layer.Variance, new double[1])], scores, memory: memory);
        });
    }

    [Theory]
    [MemberData(nameof(DriftColumns))]
    public void Cross_validation(int columns)
    {
        Samples samples = Scattered(Rows / 2, columns);
        Check(memory =>
        {
            Kriging kriging = Kriging.Create(Model, samples, new() { Neighbors = 36 }, memory);
            return (kriging, kriging.CrossValidate());
        });
    }

    [Theory]
    [MemberData(nameof(DriftColumns))]
    public void A_variogram_of_a_subsample(int columns)
    {
        // Just over a power of two, so that the blocks are half empty.
        Samples samples = Scattered(67_000, columns);
        var options = new VariogramOptions { MaxLag = 0.02 };
        Check(memory =>
        {
            memory.Reserve(EmpiricalVariogram.Bytes(samples, options), "The variogram");
            var variogram = EmpiricalVariogram.Estimate(samples, options, maxPairs: 2.5e7, default);
            return Assert.Single(variogram.Warnings);
        });
    }

    [Theory]
    [InlineData(FitMethod.Likelihood, 1000, 0)]
    [InlineData(FitMethod.Likelihood, 1000, 32)]
    [InlineData(FitMethod.Likelihood, Rows, 0)]
    [InlineData(FitMethod.Likelihood, Rows, 32)]
    [InlineData(FitMethod.LeastSquares, Rows, 0)]
    [InlineData(FitMethod.LeastSquares, Rows, 32)]
    public void A_fit(FitMethod method, int rows, int columns)
    {
        Samples samples = Scattered(rows, columns);
        var options = new FitOptions
        {
            Method = method,
            Trend = Trend.Quadratic,
            Nugget = 0,
            Variogram = new() { MaxLag = 0.02 },
        };
        // With nothing left to search for, each stage evaluates its criterion only a few times.
        var template = new ModelTemplate(ExponentialModel.Family, new Dictionary<string, double> { ["range"] = 0.01 });
        Check(memory =>
        {
            var fitter = new ModelFitter(samples, options, memory);
            return (fitter, fitter.Fit(template));
        });
    }

    [Fact]
    public void A_ranking_of_replicates_with_neighbours_in_several_metrics()
    {
        var random = new Random(1);
        double[] places = random.Values(2 * 4000);
        var sites = new PointSet([.. places, .. places], 2);
        var samples = new Samples(
            sites,
            [
                .. FieldPlan
                    .Waves(new ExponentialModel(1, 0.5, anisotropy: new(30, 0.2)), sites)
                    .Fields(1)
                    .Zip(random.Values(8000), (a, b) => a + b),
            ]
        );
        Check(memory => new ModelFitter(samples, null, memory).Rank([ExponentialModel.Family, GaussianModel.Family]));
    }

    [Fact]
    public void Cross_validation_in_folds()
    {
        Samples samples = Scattered(Rows / 2, 4);
        Check(memory =>
            CrossValidation.InFolds(
                samples,
                _ => Model,
                Folds.ByLocation(samples.Sites, memory).DealInto(3),
                new() { Neighbors = 12 },
                memory
            )
        );
    }

    /// <summary>Samples with one repeated location, which makes the work copy them all.</summary>
    private static Samples Scattered(int count, int columns)
    {
        var random = new Random(1);
        return new Samples(
            new PointSet([0, 0, 0, 0, .. random.Values(2 * count - 4)], 2),
            random.Values(count),
            Drift(random, count, columns)
        );
    }

    private static double[][] Drift(Random random, int count, int columns) =>
        [.. Enumerable.Range(0, columns).Select(_ => random.Values(count))];

    private static void CheckPrediction(Samples samples, int count, KrigingOptions options, CovarianceModel? model = null)
    {
        var random = new Random(2);
        PointSet targets = random.Points(count, 2);
        double[][] drift = Drift(random, count, samples.Drift.Count);
        double[] estimate = new double[count],
            variance = new double[count];
        Check(memory =>
        {
            Kriging kriging = Kriging.Create(model ?? Model, samples, options, memory);
            kriging.Predict(targets, estimate, variance, drift);
            return kriging;
        });
    }

    /// <summary>
    /// Samples the heap while the work runs, and once more with what it returns still alive. That last sample is taken on the work's
    /// own thread, since the arrays that a thread has left in the shared pool die with it.
    /// </summary>
    private static void Check(Func<MemoryBudget, object> work)
    {
        var memory = new WatchedBudget();
        long before = LiveBytes();
        var sampling = new Lock();
        void Sample()
        {
            lock (sampling)
            {
                memory.ForgetPeak();
                long live = LiveBytes() - before;
                Assert.True(live <= memory.Peak + Fixed, $"{live} bytes are alive, and {memory.Peak} are reserved.");
            }
        }

        void WorkAndSample()
        {
            object result = work(memory);
            Sample();
            GC.KeepAlive(result);
        }

        Task running = Task.Factory.StartNew(WorkAndSample, TaskCreationOptions.LongRunning);
        while (!running.Wait(millisecondsTimeout: 5))
            Sample();
        GC.KeepAlive(work);
    }

    // GC.GetTotalMemory would also count the garbage that the work makes between the collection and the reading.
    private static long LiveBytes()
    {
        GC.Collect();
        return GC.GetGCMemoryInfo(GCKind.FullBlocking).PromotedBytes;
    }

    /// <summary>Work gives memory back as it goes, so the heap is compared with the most that was reserved while it was read.</summary>
    private sealed class WatchedBudget() : MemoryBudget(long.MaxValue)
    {
        private readonly Lock _lock = new();

        public long Peak { get; private set; }

        public void ForgetPeak()
        {
            lock (_lock)
                Peak = Reserved;
        }

        protected override void Resize(long bytes)
        {
            lock (_lock)
            {
                Peak = Math.Max(Peak, bytes);
                base.Resize(bytes);
            }
        }
    }
}
