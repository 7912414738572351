using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Samples prepared for fitting: their residuals from the least-squares trend, and the scales that make a fit unit-free.</summary>
internal sealed class FitData
{
    // As many as the simplest model has parameters: a variance, a range and a nugget.
    private const int MinDegreesOfFreedom = 3;

    // Residuals below this share of the values' spread are only the rounding of the trend.
    private const double RoundingShare = 1e-12;

    public FitData(Samples samples, int locations, FitOptions options, MemoryBudget memory, CancellationToken cancellation)
    {
        (Extent, CommonError) = (samples.Sites.Diagonal(), options.MeasurementError);
        int needed = new TrendBasis(options.Trend, samples, cancellation).Terms + MinDegreesOfFreedom;
        if (locations < needed || Extent == 0)
            throw new NotComputableException(Invariant($"A fit with this trend needs data at {needed} or more locations."));

        Trend = new LeastSquaresTrend(samples, options.Trend, memory, cancellation);
        Variance = Require.Representable(
            TensorPrimitives.SumOfSquares<double>(Samples.Observed) / (samples.Count - Terms),
            "The data's variance"
        );
        double spread = TensorPrimitives.Max<double>(samples.Observed) - TensorPrimitives.Min<double>(samples.Observed);
        if (spread == 0 || Math.Sqrt(Variance) <= RoundingShare * spread)
        {
            throw new NotComputableException(
                "The values are constant, or lie exactly on the trend, so there is no variation to fit a model to."
            );
        }

        Widths = [.. Enumerable.Range(0, Dimension).Select(samples.Sites.Width)];
        Spacing = SiteSpacing.Sampled(samples.Sites, cancellation).Select(pair => pair.Distance).Order().ElementAt(SiteSpacing.Count / 4);
        MeanError = CommonError + (samples.ErrorVariances?.Average() ?? 0);
    }

    public LeastSquaresTrend Trend { get; }

    /// <summary>The residuals. A restricted likelihood is the same for them as for the values, and keeps more digits.</summary>
    public Samples Samples => Trend.Residuals;

    public int Dimension => Samples.Sites.Dimension;

    /// <summary>The number of trend terms.</summary>
    public int Terms => Trend.Basis.Terms;

    /// <summary>The unit of length: the diagonal of the sites' bounding box.</summary>
    public double Extent { get; }

    /// <summary>The sides of that box.</summary>
    public double[] Widths { get; }

    /// <summary>The lower quartile of the distance from a site to the nearest other location.</summary>
    public double Spacing { get; }

    /// <summary>The unit of variance: that of the residuals.</summary>
    public double Variance { get; }

    /// <summary>The measurement error that every row has, besides its own.</summary>
    public double CommonError { get; }

    /// <summary>The mean variance of the rows' whole measurement errors.</summary>
    public double MeanError { get; }

    public double ErrorAt(int row) => CommonError + Samples.ErrorAt(row);
}
