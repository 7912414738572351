using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Tests.Numerics;

public unsafe class KernelTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(31)]
    [InlineData(33)]
    [InlineData(150)]
    public void Cholesky_agrees_with_MathNet(int size)
    {
        var random = new Random(size);
        Matrix<double> root = Matrix<double>.Build.Dense(size, size, random.Values(size * size));
        Matrix<double> matrix = root * root.Transpose() + Matrix<double>.Build.DenseIdentity(size);
        var factor = new Cholesky(size);
        Assert.True(
            factor.TryFactor(
                (row, values) => matrix.Row(row).ToArray().AsSpan(0, row + 1).CopyTo(new Span<double>(values, size)),
                0,
                default
            )
        );
        Near.Equal(matrix.Cholesky().DeterminantLn, factor.LogDeterminant, 1e-10);

        double[] panel = random.Values(size * 16);
        Matrix<double> expected = matrix.Solve(Matrix<double>.Build.DenseOfRowMajor(size, 16, panel));
        fixed (double* values = panel)
        {
            factor.Solve(new MatrixView(values, 16), 16);
            factor.SolveTransposed(new MatrixView(values, 16), 16);
        }

        Near.Equal(expected.ToRowMajorArray(), panel, 1e-12);
    }

    [Fact]
    public void Cholesky_refuses_a_singular_matrix() =>
        Assert.False(new Cholesky(40).TryFactor((row, values) => new Span<double>(values, row + 1).Fill(1), 1e-10, default));

    [Fact]
    public void Gauss_rules_of_every_order_are_exact_for_their_degree()
    {
        for (int order = 1; order <= GaussLegendre.MaxOrder; order++)
        {
            Near.Equal(
                0.5 / order,
                GaussLegendre.OfOrder(order).Integrate(x => Math.Pow(x, 2 * order - 1), 0, 1),
                relative: 1e-12,
                context: $"{order}"
            );
        }
    }

    [Fact]
    public void A_table_matches_its_function_everywhere_and_in_any_order()
    {
        static double Function(double x) => Math.Cos(x) + Math.Pow(x, 0.1);
        var random = new Random(1);
        double[] xs = [0, 2, 64, 1e-300, .. Enumerable.Range(0, 5000).Select(_ => random.Wide(1e-17, 200))],
            batch = [.. xs];
        fixed (double* values = batch)
            new PolynomialTable(Function, 64).Evaluate(values, batch.Length);
        Near.Equal(xs.Select(Function), batch, 4e-15);

        var other = new PolynomialTable(Function, 64);
        Assert.Equal(batch.Reverse(), xs.Reverse().Select(other.Evaluate));
    }

    [Fact]
    public void A_line_of_waves_is_the_sum_of_its_sines()
    {
        var random = new Random(2);
        double[] frequencies = [1e-9, 0.5, .. random.Values(62, 3)],
            a = random.Values(64),
            b = random.Values(64),
            line = new double[700];
        fixed (
            double* f = frequencies,
                cosines = a,
                sines = b,
                destination = line
        )
        {
            SinusoidSum.AddTo(destination, line.Length, -3.5, 1, f, cosines, sines, 64, default);
        }

        Near.Equal(
            Enumerable
                .Range(0, line.Length)
                .Select(i =>
                    frequencies.Select((f, w) => a[w] * double.CosPi(2 * f * (i - 3.5)) + b[w] * double.SinPi(2 * f * (i - 3.5))).Sum()
                ),
            line,
            2e-11
        );
    }

    [Fact]
    public void A_parallel_loop_runs_each_index_once_and_passes_on_a_failure()
    {
        int[] runs = new int[1000];
        Cores.For(100, i => Cores.For(10, j => Interlocked.Increment(ref runs[10 * i + j]), default), default);
        Assert.All(runs, count => Assert.Equal(1, count));
        Assert.Throws<InvalidOperationException>(() =>
            Cores.For(100, i => _ = i == 57 ? throw new InvalidOperationException() : 0, default)
        );
        Assert.Throws<OperationCanceledException>(() => Cores.For(100, _ => { }, new CancellationToken(true)));
    }

    [Fact]
    public void A_parallel_loop_throws_the_error_of_its_earliest_step()
    {
        using var laterHasFailed = new ManualResetEventSlim();
        void Step(int i)
        {
            // If no other core is free, the first step gives up waiting, and is then the only one to run.
            if (i == 0 && laterHasFailed.Wait(TimeSpan.FromMilliseconds(500)))
                Thread.Sleep(50);
            laterHasFailed.Set();
            throw new InvalidOperationException($"{i}");
        }

        Assert.Equal("0", Assert.Throws<InvalidOperationException>(() => Cores.For(2, Step, default)).Message);
    }
}
