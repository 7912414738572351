namespace Spartan.Tests.Estimation;

public class SamplesTests
{
    private static readonly PointSet Sites = new([0, 1, 2], 1);

    [Fact]
    public void Values_and_drift_read_back_and_cannot_be_changed_from_outside()
    {
        double[] values = [1, 2, 3];
        double[][] drift =
        [
            [4, 5, 6],
        ];
        var samples = new Samples(Sites, values, drift);
        (values[0], drift[0][0]) = (-1, -1);
        drift[0] = [7, 8, 9];

        Assert.Throws<NotSupportedException>(() => ((IList<double>)samples.Values)[1] = -1);
        Assert.Throws<NotSupportedException>(() => ((IList<double>)samples.Drift[0])[1] = -1);
        Assert.Throws<NotSupportedException>(() => ((IList<IReadOnlyList<double>>)samples.Drift)[0] = values);
        Assert.Equal([1, 2, 3], samples.Values);
        Assert.Equal([4, 5, 6], Assert.Single(samples.Drift));
    }

    [Fact]
    public void A_drift_that_is_not_finite_is_refused_with_its_place() =>
        Assert.Contains(
            "number 2 is NaN",
            Assert
                .ThrowsAny<ArgumentException>(() =>
                    new Samples(
                        Sites,
                        [1, 2, 3],
                        [
                            [4, double.NaN, 6],
                        ]
                    )
                )
                .Message
        );

    [Fact]
    public void A_conditional_plan_keeps_its_own_drift()
    {
        double[] drift = [1, 2];
        var samples = new Samples(
            Sites,
            [1, 2, 3],
            [
                [4, 6, 5],
            ]
        );
        using var plan = FieldPlan.Conditional(
            new ExponentialModel(1, 1, dimension: 1),
            new Grid(2, x0: 0.5),
            samples,
            new() { Drift = [drift] }
        );
        double[] before = plan.Fields(1);
        drift[0] = 100;
        Assert.Equal(before, plan.Fields(1));
    }
}
