using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A family to fit, with the parameters to hold fixed.</summary>
public sealed class ModelTemplate
{
    /// <summary>Names the family and what to hold.</summary>
    /// <param name="family">The family, such as <see cref="SpartanModel.Family"/>.</param>
    /// <param name="held">Values by name: the model's constructor parameters, or those of its anisotropy.</param>
    public ModelTemplate(ModelFamily family, IReadOnlyDictionary<string, double>? held = null)
    {
        Family = family;
        Held = held?.Where(pair => !Anisotropy.ParameterNames.Contains(pair.Key)).ToDictionary() ?? [];
        HeldAnisotropy = held?.Where(pair => Anisotropy.ParameterNames.Contains(pair.Key)).ToDictionary() ?? [];
        family.CheckNames(Held);
    }

    internal ModelFamily Family { get; }

    internal Dictionary<string, double> Held { get; }

    internal Dictionary<string, double> HeldAnisotropy { get; }

    /// <summary>Whether the variance is held, or a parameter that stands for it.</summary>
    internal bool HoldsAmplitude => Family.GivesAmplitude(Held);
}
