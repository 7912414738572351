using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>Model JSON that leaves parameters out, read as what to fit and what to hold.</summary>
public sealed class PartialModel
{
    private PartialModel(ModelDefinition definition)
    {
        double[] nuggets = [.. definition.Components.Select(component => component.Nugget).Append(definition.SumNugget).OfType<double>()];
        Templates = [.. definition.Components.Select(TemplateOf)];
        Nugget = nuggets.Length == 0 ? null : nuggets.Sum();
        Dimension = definition.Dimension;
    }

    /// <summary>What <see cref="ModelFitter.Fit"/> takes; none if the JSON names no type.</summary>
    public IReadOnlyList<ModelTemplate> Templates { get; }

    /// <summary>The nugget to hold, for <see cref="FitOptions.Nugget"/>.</summary>
    public double? Nugget { get; }

    /// <summary>The dimension, if the JSON gives one.</summary>
    public int? Dimension { get; }

    /// <summary>Reads the JSON.</summary>
    /// <param name="json">Such as <c>{"type": "matern", "nu": 1.5}</c>.</param>
    /// <param name="catalog">The families that it may name; by default the library's own.</param>
    public static PartialModel Load(string json, ModelCatalog? catalog = null) =>
        new(ModelJson.Read(json, catalog ?? ModelCatalog.Standard));

    private static ModelTemplate TemplateOf(ModelDefinition.Component component)
    {
        // A held value would otherwise be checked only during the fit, where its place in the JSON is no longer known.
        Require.Within(component.AnisotropyPath, () => Anisotropy.Of(component.AnisotropyValues));
        return Require.Within(component.Path, () =>
        {
            component.Family.CheckNames(component.Values);
            foreach (ModelParameter held in component.Family.Parameters.Where(p => component.Values.ContainsKey(p.Name)))
                held.Check(component.Values[held.Name]);
            return new ModelTemplate(component.Family, component.Values.Concat(component.AnisotropyValues).ToDictionary());
        });
    }
}
