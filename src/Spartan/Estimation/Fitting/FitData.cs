using System.Numerics.Tensors;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Samples prepared for fitting: their residuals from the least-squares trend, and the scales that make a fit unit-free.</summary>
internal sealed class FitData
{
    private readonly GramMatrix _trend;
    private readonly TrendBasis _basis;

    public FitData(Samples samples, Trend trend)
    {
        _basis = new TrendBasis(trend, samples);
        (Terms, Extent) = (_basis.Terms, samples.Sites.Diagonal());
        if (samples.Count < Terms + 3 || Extent == 0)
            throw new NotComputableException(Invariant($"A fit with this trend needs data at {Terms + 3} or more locations."));

        double minimum = samples.Observed.Min(),
            maximum = samples.Observed.Max(),
            level = minimum / 2 + maximum / 2;
        Samples = new Samples(samples.Sites, Array.ConvertAll(samples.Observed, value => value - level), samples.Covariates);
        _trend = new GramMatrix(Terms + 1);
        double[] row = new double[Terms + 1],
            residuals = new double[samples.Count];
        for (int i = 0; i < samples.Count; i++)
            _trend.Add(Row(i, row));
        if (!_trend.TryFactor(Terms))
            throw TrendBasis.Undetermined();

        double[] coefficients = [.. Enumerable.Range(0, Terms).Select(term => _trend[Terms, term])];
        for (int i = 0; i < samples.Count; i++)
        {
            _trend.Solve(Row(i, row)[..Terms]);
            residuals[i] = row[Terms] - TensorPrimitives.Dot<double>(row.AsSpan(0, Terms), coefficients);
        }

        Variance = Require.Representable(TensorPrimitives.SumOfSquares<double>(residuals) / (samples.Count - Terms), "The data's variance");
        if (Math.Sqrt(Variance) <= 1e-12 * (maximum - minimum) || minimum == maximum)
        {
            throw new NotComputableException(
                "The values are constant, or lie exactly on the trend, so there is no variation to fit a model to."
            );
        }

        Samples = new Samples(samples.Sites, residuals, samples.Covariates);
    }

    /// <summary>The residuals. A restricted likelihood is the same for them as for the values, and keeps more digits.</summary>
    public Samples Samples { get; }

    public int Terms { get; }

    public double Extent { get; }

    public double Variance { get; }

    /// <summary>ln det FᵀF, which makes the restricted likelihood independent of how the trend terms are scaled.</summary>
    public double TrendLogDeterminant => _trend.LogDeterminant(Terms);

    /// <summary>Writes a sample's trend terms and then its residual.</summary>
    public Span<double> Row(int index, Span<double> row)
    {
        _basis.Evaluate(Samples.Sites, Samples.Covariates, index, row);
        row[Terms] = Samples.Observed[index];
        return row;
    }
}
