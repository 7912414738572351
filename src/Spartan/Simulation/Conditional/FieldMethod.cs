namespace Spartan.Simulation;

/// <summary>The ways to draw an unconditional field.</summary>
public enum FieldMethod
{
    /// <summary>As <see cref="FieldPlan.Certified"/>.</summary>
    Certified,

    /// <summary>As <see cref="FieldPlan.Periodic"/>.</summary>
    Periodic,

    /// <summary>As <see cref="FieldPlan.Waves(Models.CovarianceModel, Geometry.Locations, Support)"/>.</summary>
    Waves,
}
