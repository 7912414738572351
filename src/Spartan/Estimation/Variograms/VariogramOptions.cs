namespace Spartan.Estimation;

/// <summary>The bins and direction of an empirical variogram. The defaults are gstat's.</summary>
public sealed record VariogramOptions
{
    /// <summary>The most bins.</summary>
    public static int MaxBins => 1000;

    /// <summary>
    /// The largest distance; by default 0.33333 of the diagonal of the sites' box, of the largest group's, or of its extent along a
    /// dip.
    /// </summary>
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

    /// <summary>
    /// In 3 dimensions, the degrees by which the direction rises from the horizontal; ±90 is vertical. With it, the pairs that count
    /// lie in a cone about that direction. Without it, only their horizontal direction matters, as in gstat.
    /// </summary>
    public double? Dip
    {
        get;
        init => field = value is { } angle ? Require.Between(angle, -90, 90, "dip") : null;
    }

    /// <summary>The furthest that one site of a pair may lie from the line through the other along the direction.</summary>
    public double? Bandwidth
    {
        get;
        init => field = value is { } width ? Geometry.Locations.CheckLength(width, "bandwidth") : null;
    }

    /// <summary>A number for each sample, such as its drill hole's. Only pairs that have the same number count.</summary>
    public IReadOnlyList<int>? Groups { get; init; }

    /// <summary>The degrees on either side of the direction that count.</summary>
    public double AngleTolerance
    {
        get;
        init => field = Require.Between(value, 0, 90, "angleTolerance");
    } = 22.5;

    /// <summary>The estimator.</summary>
    public VariogramEstimator Estimator { get; init; }

    internal bool HasDirection => Azimuth is not null || Dip is not null;
}
