using System.Numerics.Tensors;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Samples prepared for fitting: their residuals from the least-squares trend, and the scales that make a fit unit-free.</summary>
internal sealed class FitData
{
    /// <summary>A residual.</summary>
    public const double BytesPerRow = sizeof(double);

    // As many as the simplest model has parameters: a variance, a range and a nugget.
    private const int MinDegreesOfFreedom = 3;

    // Residuals below this share of the values' spread are only the rounding of the trend.
    private const double RoundingShare = 1e-12;

    private readonly GramMatrix _trend;
    private readonly TrendBasis _basis;

    public FitData(Samples samples, Trend trend, CancellationToken cancellation)
    {
        _basis = new TrendBasis(trend, samples, cancellation);
        (Terms, Extent) = (_basis.Terms, samples.Sites.Diagonal());
        int needed = Terms + MinDegreesOfFreedom;
        if (samples.Count < needed || Extent == 0)
            throw new NotComputableException(Invariant($"A fit with this trend needs data at {needed} or more locations."));

        // These start as the centred values, and the trend is then taken out of them in place.
        double[] residuals = new double[samples.Count];
        TensorPrimitives.Subtract(samples.Observed, samples.Midrange(), residuals);
        Samples = samples.WithValues(residuals);
        _trend = FitTrend(cancellation);
        SubtractTrend(residuals, cancellation);

        Variance = Require.Representable(TensorPrimitives.SumOfSquares<double>(residuals) / (samples.Count - Terms), "The data's variance");
        double spread = TensorPrimitives.Max<double>(samples.Observed) - TensorPrimitives.Min<double>(samples.Observed);
        if (spread == 0 || Math.Sqrt(Variance) <= RoundingShare * spread)
        {
            throw new NotComputableException(
                "The values are constant, or lie exactly on the trend, so there is no variation to fit a model to."
            );
        }
    }

    /// <summary>The residuals. A restricted likelihood is the same for them as for the values, and keeps more digits.</summary>
    public Samples Samples { get; }

    /// <summary>The number of trend terms.</summary>
    public int Terms { get; }

    /// <summary>The length of a row.</summary>
    public int Columns => Terms + 1;

    /// <summary>The unit of length: the diagonal of the sites' bounding box.</summary>
    public double Extent { get; }

    /// <summary>The unit of variance: that of the residuals.</summary>
    public double Variance { get; }

    /// <summary>ln det FᵀF, which makes the restricted likelihood independent of how the trend terms are scaled.</summary>
    public double TrendLogDeterminant => _trend.LogDeterminant(Terms);

    /// <summary>Writes a sample's trend terms and then its residual.</summary>
    public void WriteRow(int index, Span<double> row)
    {
        _basis.Evaluate(Samples.Sites, Samples.Covariates, index, row);
        row[Terms] = Samples.Observed[index];
    }

    private GramMatrix FitTrend(CancellationToken cancellation)
    {
        var gram = new GramMatrix(Columns);
        double[] row = new double[Columns];
        for (int i = 0; i < Samples.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteRow(i, row);
            gram.Add(row);
        }

        return gram.TryFactor(Terms) ? gram : throw TrendBasis.Undetermined();
    }

    private void SubtractTrend(double[] values, CancellationToken cancellation)
    {
        double[] row = new double[Columns];
        for (int i = 0; i < values.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteRow(i, row);
            _trend.Regress(row);
            values[i] = row[Terms];
        }
    }
}
