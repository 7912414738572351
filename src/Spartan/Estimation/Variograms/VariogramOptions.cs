namespace Spartan.Estimation;

/// <summary>The bins and direction of an empirical variogram. The defaults are gstat's.</summary>
public sealed record VariogramOptions
{
    /// <summary>The most bins.</summary>
    public static int MaxBins => 1000;

    /// <summary>The largest distance; by default 0.33333 of the diagonal of the sites' bounding box.</summary>
    public double? MaxLag
    {
        get;
        init => field = value is { } lag ? Geometry.Locations.CheckLength(lag, "maxLag") : null;
    }

    /// <summary>The number of bins, each closed above.</summary>
    public int Bins
    {
        get;
        init => field = Require.Between(value, 1, MaxBins, "bins");
    } = 15;

    /// <summary>The horizontal direction of the pairs, in degrees clockwise from north; by default all directions.</summary>
    public double? Azimuth
    {
        get;
        init => field = value is { } angle ? Require.Between(angle, -360, 360, "azimuth") : null;
    }

    /// <summary>The degrees on either side of <see cref="Azimuth"/> that count.</summary>
    public double AngleTolerance
    {
        get;
        init => field = Require.Between(value, 0, 90, "angleTolerance");
    } = 22.5;

    /// <summary>The estimator.</summary>
    public VariogramEstimator Estimator { get; init; }
}
