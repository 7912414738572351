namespace Spartan.Estimation;

/// <summary>What makes a datum near a target.</summary>
public enum SearchMetric
{
    /// <summary>Plain distance, as in gstat.</summary>
    Distance,

    /// <summary>Distance under the model's anisotropy, in lengths along its major axis. Of a sum, the largest anisotropic part counts.</summary>
    Model,
}
