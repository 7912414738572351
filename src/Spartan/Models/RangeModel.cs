using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>A classic model, given by its variance and a range, with gstat's conventions.</summary>
public abstract class RangeModel : RadialModel
{
    private protected RangeModel(double variance, double range, int dimension, double nugget, Anisotropy? anisotropy)
        : base(Locations.CheckLength(range, nameof(range)), dimension, nugget, anisotropy) =>
        Variance = Require.Positive(variance, nameof(variance));

    /// <inheritdoc/>
    public override IReadOnlyDictionary<string, double> Parameters =>
        new Dictionary<string, double> { ["variance"] = Variance, ["range"] = Length };
}
