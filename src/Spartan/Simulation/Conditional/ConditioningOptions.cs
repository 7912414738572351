using Spartan.Estimation;

namespace Spartan.Simulation;

/// <summary>How conditional fields are drawn.</summary>
public sealed record ConditioningOptions
{
    /// <summary>The method of the unconditional fields.</summary>
    public FieldMethod Method { get; init; }

    /// <summary>The tolerance of the certified method.</summary>
    public double Tolerance
    {
        get;
        init => field = FieldPlan.CheckTolerance(value);
    } = FieldPlan.DefaultTolerance;

    /// <summary>The mean and the neighbourhood.</summary>
    public KrigingOptions Kriging { get; init; } = new();

    /// <summary>The samples' drift covariates, at the places to simulate.</summary>
    public IReadOnlyList<double[]>? Drift { get; init; }
}
