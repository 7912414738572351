namespace Spartan.Estimation;

/// <summary>How a model is fitted.</summary>
public sealed record FitOptions
{
    /// <summary>What is optimised.</summary>
    public FitMethod Method { get; init; }

    /// <summary>The form of the unknown mean. The samples' drift covariates are added to it.</summary>
    public Trend Trend { get; init; }

    /// <summary>Whether anisotropy is fitted. Left null, one model is fitted without it, and a ranking by likelihood tries both.</summary>
    public bool? FitAnisotropy { get; init; }

    /// <summary>Holds the nugget at this value; by default it is fitted.</summary>
    public double? Nugget
    {
        get;
        init => field = value is { } nugget ? Require.NonNegative(nugget, "nugget") : null;
    }

    /// <summary>The variogram for least squares.</summary>
    public VariogramOptions Variogram { get; init; } = new();
}
