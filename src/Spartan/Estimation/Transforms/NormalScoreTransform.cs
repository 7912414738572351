namespace Spartan.Estimation;

/// <summary>
/// The normal-score transform (Deutsch and Journel 1998). The value of rank r among n has the score Φ⁻¹((r − ½)/n), and equal values
/// share their middle rank. Between two values the transform is a straight line, and beyond the extremes the way back is flat. The
/// moments of such a line have a closed form on each segment.
/// </summary>
internal sealed class NormalScoreTransform : DataTransform
{
    // With more segments within reach of a target, the moments join those that are short beside its standard deviation.
    private const int MaxSegments = 256;

    // Within so small a standard deviation the closed forms cancel, and two points give the moments better.
    private const double TinyDeviation = 1e-5;

    private readonly double[] _values,
        _scores;

    // The integrals over the score, up to each knot, of the value less the middle one, and of that difference's square.
    private readonly (double OfValue, double OfSquare)[] _integrals;

    public NormalScoreTransform(double[] observed, MemoryBudget memory)
    {
        memory.Reserve(6.0 * sizeof(double) * observed.Length, "Transforming the data");
        double[] values = [.. observed],
            scores = new double[values.Length];
        Array.Sort(values);
        int distinct = 0;
        for (int first = 0, end = 0; first < values.Length; first = end)
        {
            while (end < values.Length && values[end] == values[first])
                end++;
            (values[distinct], scores[distinct++]) = (values[first], StandardNormal.Quantile((first + end) / 2.0 / values.Length));
        }

        (_values, _scores) = (values[..distinct], scores[..distinct]);
        _integrals = new (double, double)[distinct];
        for (int i = 1; i < distinct; i++)
        {
            (double ofValue, double ofSquare) = MeansOfLine(i - 1, i);
            double width = _scores[i] - _scores[i - 1];
            _integrals[i] = (_integrals[i - 1].OfValue + width * ofValue, _integrals[i - 1].OfSquare + width * ofSquare);
        }
    }

    internal override (double Minimum, double Maximum) Range => (_values[0], _values[^1]);

    private double Middle => _values[_values.Length / 2];

    public override double Forward(double value) =>
        value < _values[0] ? double.NegativeInfinity
        : value > _values[^1] ? double.PositiveInfinity
        : Interpolate(_values, _scores, value);

    public override double Back(double transformed) => double.IsNaN(transformed) ? transformed : Interpolate(_scores, _values, transformed);

    private protected override (double Mean, double Variance) MomentsOfNormal(double mean, double deviation)
    {
        if (deviation < TinyDeviation)
        {
            return (
                (Back(mean - deviation) + Back(mean + deviation)) / 2,
                Math.Pow((Back(mean + deviation) - Back(mean - deviation)) / 2, 2)
            );
        }

        double reach = StandardNormal.Reach * deviation,
            median = Back(mean);
        int first = Math.Max(0, CountUpTo(_scores, mean - reach) - 1),
            last = Math.Min(_scores.Length - 1, CountUpTo(_scores, mean + reach));
        double shortest = last - first > MaxSegments ? 2 * reach / MaxSegments : 0;
        Knot KnotAt(int i) => Knot.Of((_scores[i] - mean) / deviation, _values[i] - median);

        // The sums are of differences from the median, which keeps the digits of a small variance. The flat tails come first.
        Knot from = KnotAt(first),
            end = KnotAt(last);
        double above = StandardNormal.Below(-end.Z),
            sum = from.Value * from.Below + end.Value * above,
            squares = from.Value * from.Value * from.Below + end.Value * end.Value * above;
        for (int i = first; i < last; )
        {
            int start = i;
            i = shortest == 0 ? i + 1 : Math.Clamp(CountUpTo(_scores, _scores[i] + shortest) - 1, i + 1, last);
            Knot to = KnotAt(i);
            // On this segment the value is intercept + slope·z. These are the integrals of 1, z and z² times the density.
            double slope = (to.Value - from.Value) / (to.Z - from.Z),
                intercept = from.Value - slope * from.Z,
                mass = to.Below - from.Below,
                ofZ = from.Density - to.Density,
                ofSquare = mass + from.Z * from.Density - to.Z * to.Density;
            sum += intercept * mass + slope * ofZ;
            squares += intercept * intercept * mass + 2 * intercept * slope * ofZ + slope * slope * ofSquare;
            from = to;
            if (i == start + 1)
                continue;
            (double missedValue, double missedSquare) = MissedByLine(start, i);
            sum += mass * missedValue;
            squares += mass * (missedSquare - 2 * (median - Middle) * missedValue);
        }

        return (Math.Clamp(median + sum, _values[0], _values[^1]), Math.Max(0, squares - sum * sum));
    }

    private static int CountUpTo(double[] sorted, double value) => Array.BinarySearch(sorted, value) is var at && at >= 0 ? at + 1 : ~at;

    private static double Interpolate(double[] from, double[] to, double value) =>
        CountUpTo(from, value) switch
        {
            0 => to[0],
            int count when count == from.Length => to[^1],
            int next => double.Lerp(to[next - 1], to[next], (value - from[next - 1]) / (from[next] - from[next - 1])),
        };

    private (double OfValue, double OfSquare) MeansOfLine(int from, int to)
    {
        (double a, double b) = (_values[from] - Middle, _values[to] - Middle);
        return ((a + b) / 2, (a * a + a * b + b * b) / 3);
    }

    /// <summary>By how much the true means over some joined segments exceed those of the straight line that stands for them.</summary>
    private (double OfValue, double OfSquare) MissedByLine(int from, int to)
    {
        (double ofValue, double ofSquare) = MeansOfLine(from, to);
        double width = _scores[to] - _scores[from];
        return (
            (_integrals[to].OfValue - _integrals[from].OfValue) / width - ofValue,
            (_integrals[to].OfSquare - _integrals[from].OfSquare) / width - ofSquare
        );
    }

    private readonly record struct Knot(double Z, double Value, double Below, double Density)
    {
        public static Knot Of(double z, double value) => new(z, value, StandardNormal.Below(z), StandardNormal.Density(z));
    }
}
