namespace Spartan.Estimation;

/// <summary>The mean and the neighbourhood of kriging. By default it is ordinary kriging from all the data.</summary>
public sealed record KrigingOptions
{
    /// <summary>The most locations in one dense system. With more, kriging from all the data solves by iteration.</summary>
    public static int MaxGlobalPoints => 10_000;

    /// <summary>The most data in a local system.</summary>
    public static int MaxNeighbors => 1000;

    /// <summary>The known mean, for simple kriging.</summary>
    public double? Mean
    {
        get;
        init => field = value is { } mean ? Require.Finite(mean, "mean") : null;
    }

    /// <summary>The form of the unknown mean. The samples' drift covariates are added to it.</summary>
    public Trend Trend { get; init; }

    /// <summary>Uses only this many of the nearest data, as <see cref="Search"/> measures that.</summary>
    public int? Neighbors
    {
        get;
        init => field = value is { } count ? Require.Between(count, 1, int.MaxValue, "neighbors") : null;
    }

    /// <summary>Uses only the data within this distance.</summary>
    public double? MaxDistance
    {
        get;
        init => field = value is { } distance ? Require.Positive(distance, "maxDistance") : null;
    }

    /// <summary>How the distances of a neighbourhood are measured.</summary>
    public SearchMetric Search { get; init; }

    /// <summary>
    /// Where fast sums stand in for the dense system: the largest error of an estimate, as a share of the model's standard deviation.
    /// </summary>
    public double Tolerance
    {
        get;
        init => field = Require.Between(Require.Positive(value, "tolerance"), 0, 1, "tolerance");
    } = 1e-4;

    /// <summary>The variance of noise in the data that is not part of the field. With it, kriging smooths (gstat's <c>Err</c>).</summary>
    public double MeasurementError
    {
        get;
        init => field = Require.NonNegative(value, "measurementError");
    }
}
