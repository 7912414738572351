using Spartan.Tests.Numerics;

namespace Spartan.Tests.Simulation;

[Collection(nameof(RunAlone))]
public class MemoryTests
{
    // For what does not grow with the input: a model's table, the Gauss rules, and the test runner's own objects.
    private const long Allowance = 256 << 10;

    [Theory]
    [MemberData(nameof(ExamplePlans.Names), MemberType = typeof(ExamplePlans))]
    public void What_a_plan_uses_was_reserved_first(string name)
    {
        ExamplePlans.Planner planner = ExamplePlans.Named(name);
        // This first plan fills the models' tables, and gives the size of the destination, which is the caller's to reserve.
        double[] fields = NewBatch(planner);
        var memory = new AuditedBudget();
        using FieldPlan plan = planner(memory, default);
        Assert.Equal(name.Split(' ')[0], plan.Construction);
        memory.Audit("planning");

        plan.Draw(1, 0, fields.AsSpan(0, plan.Count));
        memory.Audit("one realisation");
        memory.Reserve((fields.Length / plan.Count - 1) * plan.BytesPerRealization, "The batch");
        plan.Draw(1, 0, fields);
        memory.Audit("a batch");

        Assert.Empty(memory.Overruns);
        Assert.DoesNotContain(double.NaN, fields);
        GC.KeepAlive(planner);
    }

    [Theory]
    [MemberData(nameof(ExamplePlans.Names), MemberType = typeof(ExamplePlans))]
    public void A_plan_that_is_refused_or_cancelled_at_any_step_frees_its_native_memory(string name)
    {
        ExamplePlans.Planner planner = ExamplePlans.Named(name);
        long before = RunAlone.SettledNativeBytes();
        int steps = 0;
        planner(new WatchedBudget(() => steps++), default).Dispose();
        Assert.Equal(before, Scratch.LiveBytes);

        for (int step = 1; step <= steps; step++)
        {
            using var source = new CancellationTokenSource();
            foreach (Action interrupt in (Action[])[source.Cancel, () => throw new OperationCanceledException()])
            {
                int remaining = step;
                var memory = new WatchedBudget(() =>
                {
                    if (--remaining == 0)
                        interrupt();
                });
                Exception? error = Record.Exception(() => planner(memory, interrupt == source.Cancel ? source.Token : default).Dispose());
                Assert.True(error is null or OperationCanceledException, error?.ToString());
                Assert.Equal(before, Scratch.LiveBytes);
            }
        }
    }

    [Fact]
    public unsafe void A_term_that_is_cancelled_while_it_is_made_frees_its_weights()
    {
        long before = RunAlone.SettledNativeBytes();
        var torus = new Torus(new Extent(64, 64, 1), sheared: false);
        using var source = new CancellationTokenSource();
        Assert.Throws<OperationCanceledException>(() => new TorusTerm(torus, torus.Size, _ => source.Cancel(), 1, source.Token));
        Assert.Equal(before, Scratch.LiveBytes);
    }

    [Fact]
    public void A_disposed_plan_is_freed_once_and_cannot_draw()
    {
        long before = RunAlone.SettledNativeBytes();
        FieldPlan plan = FieldPlan.Certified(new ExponentialModel(1, 3), new Grid(64, 64));
        Assert.True(Scratch.LiveBytes > before);
        plan.Dispose();
        plan.Dispose();
        Assert.Equal(before, Scratch.LiveBytes);
        Assert.Throws<ObjectDisposedException>(() => plan.Fields(1));
    }

    [Fact]
    public async Task A_plan_that_is_disposed_of_during_a_draw_is_freed_when_the_draw_ends()
    {
        long before = RunAlone.SettledNativeBytes();
        using var paused = new PausingTerm();
        var grid = new Grid(64, 64);
        var original = (SumPlan)FieldPlan.Certified(new ExponentialModel(1, 3), grid);
        var plan = new SumPlan(grid.Count, 0, "", [paused, .. original.Terms], 0, MemoryBudget.OfMachine());
        paused.Resume.Release();
        double[] expected = plan.Fields(1);
        await paused.Entered.WaitAsync();
        long held = Scratch.LiveBytes;

        Task<double[]> draw = Task.Run(() => plan.Fields(1));
        await paused.Entered.WaitAsync();
        plan.Dispose();
        long heldAfterDispose = Scratch.LiveBytes;
        paused.Resume.Release();

        Assert.Equal(expected, await draw);
        Assert.Equal(held, heldAfterDispose);
        Assert.Equal(before, Scratch.LiveBytes);
    }

    /// <summary>Room for a batch as large as the service's, up to more realisations than a group of columns holds.</summary>
    private static double[] NewBatch(ExamplePlans.Planner planner)
    {
        using FieldPlan plan = planner(MemoryBudget.OfMachine(), default);
        int most = plan.Construction == "waves" ? 3 : 40;
        return new double[plan.Count * (int)Math.Clamp((4 << 20) / (8.0 * plan.Count + plan.BytesPerRealization), 1, most)];
    }

    private class WatchedBudget(Action? beforeChange = null) : MemoryBudget(4L << 30)
    {
        protected override void Resize(long bytes)
        {
            beforeChange?.Invoke();
            base.Resize(bytes);
        }
    }

    /// <summary>
    /// Before each change, compares what was reserved with the native peak since the last one, plus the live managed bytes.
    /// </summary>
    private sealed class AuditedBudget : WatchedBudget
    {
        private readonly long _native = RunAlone.SettledNativeBytes(),
            _managed = GC.GetTotalMemory(forceFullCollection: true);

        public AuditedBudget() => Scratch.TakePeakBytes();

        public List<string> Overruns { get; } = [];

        public void Audit(string stage)
        {
            long native = Scratch.TakePeakBytes() - _native,
                managed = GC.GetTotalMemory(forceFullCollection: true) - _managed;
            if (native + managed > Reserved + Allowance)
                Overruns.Add($"{stage}: {native}+{managed} > {Reserved}");
        }

        protected override void Resize(long bytes)
        {
            Audit("a change");
            base.Resize(bytes);
        }
    }

    /// <summary>A term of zeros whose draw waits to be let go on.</summary>
    private sealed unsafe class PausingTerm : FieldTerm, IDisposable
    {
        public SemaphoreSlim Entered { get; } = new(0);

        public SemaphoreSlim Resume { get; } = new(0);

        public override double WorkBytes => 0;

        public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
        {
            Entered.Release();
            Resume.Wait(cancellation);
        }

        public void Dispose()
        {
            Entered.Dispose();
            Resume.Dispose();
        }
    }
}
