using MathNet.Numerics.LinearAlgebra;

namespace Spartan.Tests.Numerics;

public class BoxedQuadraticTests
{
    // For a concave function these conditions of Karush, Kuhn and Tucker are the maximum.
    [Fact]
    public void No_coordinate_of_the_answer_would_rather_move_within_the_box()
    {
        var random = new Random(1);
        for (int problem = 0; problem < 300; problem++)
        {
            int size = 1 + problem % 8,
                rank = random.Next(1, size + 1);
            Matrix<double> root = Matrix<double>.Build.Dense(size, rank, random.Values(size * rank)),
                curvature = root.TransposeAndMultiply(root);
            Vector<double> gradient = Vector<double>.Build.Dense(random.Values(size));
            double[] lower = [.. gradient.Select(_ => -random.Pick(0, 0.3, 2))],
                upper = [.. gradient.Select(_ => random.Pick(0.1, 3))];
            Vector<double> step = BoxedQuadratic.Maximum(gradient, curvature, lower, upper),
                slope = gradient - curvature * step;
            for (int i = 0; i < size; i++)
            {
                Assert.InRange(step[i], lower[i] - 1e-12, upper[i] + 1e-12);
                Assert.InRange(slope[i], step[i] == lower[i] ? double.MinValue : -1e-6, step[i] == upper[i] ? double.MaxValue : 1e-6);
            }
        }
    }
}
