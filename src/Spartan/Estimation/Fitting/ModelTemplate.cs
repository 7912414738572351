using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A family to fit, with the parameters to hold fixed.</summary>
public sealed class ModelTemplate
{
    internal static readonly string[] AnisotropyNames = ["azimuth", "ratio", "dip", "roll", "verticalRatio"];

    /// <summary>Names the family and what to hold.</summary>
    /// <param name="family">The family, such as <see cref="SpartanModel.Family"/>.</param>
    /// <param name="held">Values by name: the model's constructor parameters, or those of its anisotropy.</param>
    public ModelTemplate(ModelFamily family, IReadOnlyDictionary<string, double>? held = null)
    {
        Family = family;
        Held = held?.Where(pair => !AnisotropyNames.Contains(pair.Key)).ToDictionary() ?? [];
        HeldAnisotropy = held?.Where(pair => AnisotropyNames.Contains(pair.Key)).ToDictionary() ?? [];
        family.CheckNames(Held);
    }

    internal ModelFamily Family { get; }

    internal Dictionary<string, double> Held { get; }

    internal Dictionary<string, double> HeldAnisotropy { get; }

    internal static Anisotropy? AnisotropyOf(IReadOnlyDictionary<string, double> values) =>
        values.Count == 0
            ? null
            : new(
                values.GetValueOrDefault("azimuth"),
                values.GetValueOrDefault("ratio", 1),
                values.GetValueOrDefault("dip"),
                values.GetValueOrDefault("roll"),
                values.GetValueOrDefault("verticalRatio", 1)
            );
}
