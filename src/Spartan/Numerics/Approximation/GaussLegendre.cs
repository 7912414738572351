using System.Numerics;

namespace Spartan.Numerics;

/// <summary>Gauss-Legendre rules on [−1, 1], right to rounding at every order, and the panels that they converge on.</summary>
internal sealed class GaussLegendre
{
    public const int MaxOrder = 160;

    private static readonly GaussLegendre?[] Rules = new GaussLegendre?[MaxOrder + 1];

    private GaussLegendre(int order)
    {
        Nodes = new double[order];
        Weights = new double[order];
        Span<double> legendre = stackalloc double[order + 1];
        for (int i = 0; i < order; i++)
        {
            // This guess is good to three digits, so Newton's method has converged well before its sixth step.
            double x = -double.CosPi((i + 0.75) / (order + 0.5)),
                slope = 0;
            for (int step = 0; step < 6; step++)
            {
                Polynomials(x, legendre);
                slope = order * (legendre[order - 1] - x * legendre[order]) / ((1 - x) * (1 + x));
                x -= legendre[order] / slope;
            }

            Nodes[i] = x;
            Weights[i] = 2 / ((1 - x) * (1 + x) * slope * slope);
        }
    }

    public double[] Nodes { get; }

    public double[] Weights { get; }

    public static GaussLegendre OfOrder(int order) => Rules[order] ??= new GaussLegendre(order);

    /// <summary>The Legendre polynomials P₀(x), P₁(x), and so on.</summary>
    public static void Polynomials(double x, Span<double> values)
    {
        values[0] = 1;
        values[1] = x;
        for (int k = 2; k < values.Length; k++)
            values[k] = ((2 * k - 1) * x * values[k - 1] - (k - 1) * values[k - 2]) / k;
    }

    /// <summary>
    /// The largest Bernstein ellipse ρ round [from, to] that holds no singularity. An n-point rule converges as ρ^(−2n)
    /// (Trefethen, 2008).
    /// </summary>
    public static double Clearance(double from, double to, ReadOnlySpan<Complex> singularities)
    {
        double nearest = double.PositiveInfinity;
        foreach (Complex point in singularities)
            nearest = Math.Min(nearest, (Complex.Abs(point - from) + Complex.Abs(point - to)) / (to - from));
        return nearest + Math.Sqrt(Math.Max(0, nearest * nearest - 1));
    }

    /// <summary>Halves [from, to] until every panel is accepted or cannot be halved, and lists the panels in order.</summary>
    public static IEnumerable<(double From, double To)> Panels(double from, double to, Func<double, double, bool> accept)
    {
        var ends = new Stack<double>([to]);
        while (ends.TryPeek(out double end))
        {
            double middle = (from + end) / 2;
            if (middle > from && middle < end && !accept(from, end))
            {
                ends.Push(middle);
                continue;
            }

            yield return (from, end);
            from = ends.Pop();
        }
    }

    public double Integrate(Func<double, double> function, double from, double to)
    {
        double half = (to - from) / 2,
            sum = 0;
        for (int i = 0; i < Nodes.Length; i++)
            sum += Weights[i] * function(from + half * (1 + Nodes[i]));
        return half * sum;
    }
}
