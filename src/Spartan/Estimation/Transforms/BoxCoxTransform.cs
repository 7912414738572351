using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// (value^λ − 1)/λ for λ other than 0. With λ above 0, what a normal value has below −1/λ comes back as 0. The moments are by
/// Gauss-Legendre quadrature, to about 1e-9.
/// </summary>
internal sealed class BoxCoxTransform(double lambda) : DataTransform
{
    private const int Order = 64;

    public override double Forward(double value) => value < 0 ? double.NegativeInfinity : NearOne.ExpM1(lambda * Math.Log(value)) / lambda;

    public override double Back(double transformed) =>
        lambda * transformed <= -1 ? Math.Pow(0, 1 / lambda) : Math.Exp(NearOne.LogP1(lambda * transformed) / lambda);

    private protected override (double Mean, double Variance) MomentsOfNormal(double mean, double deviation)
    {
        if (lambda < 0)
        {
            throw new NotComputableException(
                "With a negative lambda the data have no finite mean or variance. Ask for quantiles such as quantile:0.5, or "
                    + "probabilities, at points; or use a lambda of 0 or more."
            );
        }

        // In standard units: where the value leaves 0, and where its square times the density peaks.
        double zero = -(1 + lambda * mean) / (lambda * deviation),
            root = Math.Sqrt(zero * zero + 8 / lambda),
            peak = zero < 0 ? 4 / lambda / (root - zero) : (zero + root) / 2;
        double from = Math.Max(zero, -StandardNormal.Reach),
            width = peak + StandardNormal.Reach - from;

        // The sums are of differences from the median, which keeps the digits of a small variance.
        double median = Back(mean),
            atZero = StandardNormal.Below(zero),
            sum = -median * atZero,
            squares = median * median * atZero;
        var rule = GaussLegendre.OfOrder(Order);
        for (int i = 0; i < Order; i++)
        {
            // Squaring the node crowds the points towards 0, where the power is not smooth.
            double node = (1 + rule.Nodes[i]) / 2,
                z = from + width * node * node,
                weight = rule.Weights[i] * width * node * StandardNormal.Density(z),
                difference = Back(mean + deviation * z) - median;
            (sum, squares) = (sum + weight * difference, squares + weight * difference * difference);
        }

        return (Math.Max(0, median + sum), Math.Max(0, squares - sum * sum));
    }
}
