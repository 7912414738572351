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

    /// <summary>Whether a Spartan model gets a cutoff that is fitted, where none is held. A ranking then tries it both ways.</summary>
    public bool FitCutoff { get; init; }

    /// <summary>The known variance of noise in every row that is no part of the field, as kriging takes it.</summary>
    public double MeasurementError
    {
        get;
        init => field = Require.NonNegative(value, "measurementError");
    }

    /// <summary>Holds the nugget at this value; by default it is fitted.</summary>
    public double? Nugget
    {
        get;
        init => field = value is { } nugget ? Require.NonNegative(nugget, "nugget") : null;
    }

    /// <summary>The variogram for least squares.</summary>
    public VariogramOptions Variogram { get; init; } = new();
}
