using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>What model JSON says, before it is checked for being whole: a fit takes one that leaves parameters open.</summary>
/// <param name="Components">One for a plain model, those of a sum, or none when no type is named.</param>
/// <param name="IsSum">Whether the type is sum, which may have a single component.</param>
/// <param name="SumNugget">The nugget that belongs to no component.</param>
/// <param name="Dimension">The dimension, if the model or any component gives it.</param>
internal sealed record ModelDefinition(ModelDefinition.Component[] Components, bool IsSum, double? SumNugget, int? Dimension)
{
    public CovarianceModel ToModel()
    {
        if (Components.Length == 0)
            throw ModelJson.MissingType("");
        RadialModel[] models = Array.ConvertAll(Components, component => component.ToModel(Dimension ?? 2));
        return IsSum ? new SumModel(models, SumNugget ?? 0) : models[0];
    }

    /// <summary>One family with its values. The paths, such as "components[0].", lead the names in its errors.</summary>
    public sealed record Component(
        string Path,
        ModelFamily Family,
        Dictionary<string, double> Values,
        double? Nugget,
        string AnisotropyPath,
        Dictionary<string, double> AnisotropyValues
    )
    {
        public RadialModel ToModel(int dimension)
        {
            Anisotropy? anisotropy = Require.Within(AnisotropyPath, () => Anisotropy.Of(AnisotropyValues));
            return Require.Within(Path, () => Family.Create(Values, dimension, Nugget ?? 0, anisotropy));
        }
    }
}
