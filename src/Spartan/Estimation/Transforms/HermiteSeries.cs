using System.Numerics.Tensors;

namespace Spartan.Estimation;

/// <summary>
/// A back-transformed normal value as a series in the orthonormal Hermite polynomials. Two such values whose transforms have the
/// correlation ρ have the covariance Σ aₖbₖρᵏ over k from 1 (Mehler's formula; see Chilès and Delfiner 2012).
/// </summary>
internal static class HermiteSeries
{
    /// <summary>For the logarithm, this many terms hold all but 1e-5 of the variance, up to a transformed variance of 4.</summary>
    public const int Terms = 16;

    // The trapezoid rule, which converges fastest on a normal density. It reaches further up, where a skewed value has its weight.
    private const int Nodes = 73;
    private const double FirstNode = -8,
        Step = 0.25;

    // For each term from the first, its polynomial times the weight at each node.
    private static readonly double[][] WeightedPolynomials = Tabulate();

    /// <summary>Writes a₁, a₂ and so on, for a transformed value of this mean and standard deviation.</summary>
    public static void Expand(DataTransform transform, double mean, double deviation, Span<double> coefficients)
    {
        Span<double> values = stackalloc double[Nodes];
        double median = transform.Back(mean);
        for (int node = 0; node < Nodes; node++)
            values[node] = transform.Back(mean + deviation * (FirstNode + node * Step)) - median;
        for (int term = 0; term < Terms; term++)
            coefficients[term] = TensorPrimitives.Dot<double>(values, WeightedPolynomials[term]);
    }

    private static double[][] Tabulate()
    {
        double[][] table = [.. Enumerable.Range(0, Terms).Select(_ => new double[Nodes])];
        for (int node = 0; node < Nodes; node++)
        {
            double z = FirstNode + node * Step;
            (double previous, double current) = (1, z);
            for (int degree = 1; degree <= Terms; degree++)
            {
                table[degree - 1][node] = Step * StandardNormal.Density(z) * current;
                (previous, current) = (current, (z * current - Math.Sqrt(degree) * previous) / Math.Sqrt(degree + 1));
            }
        }

        return table;
    }
}
