using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The logarithm, whose back-transform of a normal value is lognormal.</summary>
internal sealed class LogTransform : DataTransform
{
    public override double Forward(double value) => Math.Log(Math.Max(0, value));

    public override double Back(double transformed) => Math.Exp(transformed);

    private protected override (double Mean, double Variance) MomentsOfNormal(double mean, double deviation)
    {
        double variance = deviation * deviation,
            expected = Math.Exp(mean + variance / 2);
        return (expected, expected * expected * NearOne.ExpM1(variance));
    }
}
