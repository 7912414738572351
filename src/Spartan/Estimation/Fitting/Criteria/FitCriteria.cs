using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>The stages of a fit. On large data each has a dearer and truer criterion than the one before.</summary>
internal enum FitStage
{
    /// <summary>Need only tell one hill from another.</summary>
    Scan,

    /// <summary>Has its maximum near the final one's.</summary>
    Search,

    /// <summary>Climbs the last of the way, on all the data.</summary>
    Finish,

    /// <summary>As the finish, but depends on nothing except the model, so that the same model always gets the same score.</summary>
    Report,
}

/// <summary>Gives the criterion for each stage of a fit.</summary>
internal abstract class FitCriteria
{
    /// <summary>
    /// Whether one evaluation is too short to share among the cores, so that each core should take evaluations of its own.
    /// </summary>
    public virtual bool RunSideBySide => false;

    /// <summary>The most memory that fits with this many axes take.</summary>
    public abstract double Bytes(int axes, bool anisotropic);

    /// <summary>The criterion for models whose metric is near this one, in a space that has anisotropy or has none.</summary>
    public abstract FitCriterion For(FitStage stage, Metric metric, bool anisotropic);
}
