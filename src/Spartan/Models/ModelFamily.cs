using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>A covariance family, described so that a fit or a service can make its models by parameter name.</summary>
public sealed class ModelFamily
{
    private readonly Factory _create;

    internal ModelFamily(string name, string description, string dimensions, ModelParameter[] parameters, Factory create) =>
        (Name, Description, Dimensions, Parameters, _create) = (name, description, dimensions, parameters, create);

    internal delegate RadialModel Factory(IReadOnlyDictionary<string, double> values, int dimension, double nugget, Anisotropy? anisotropy);

    /// <summary>The family's name, such as <c>spartan</c>.</summary>
    public string Name { get; }

    internal string Description { get; }

    internal string Dimensions { get; }

    internal ModelParameter[] Parameters { get; }

    /// <summary>Makes a model from one amplitude and every other parameter that is not optional.</summary>
    internal RadialModel Create(IReadOnlyDictionary<string, double> values, int dimension, double nugget, Anisotropy? anisotropy)
    {
        CheckNames(values);
        if (!GivesAmplitude(values))
            throw Require.Invalid("variance", $"is missing: give {AmplitudeNames}, above 0");
        if (Parameters.FirstOrDefault(parameter => parameter.Search is not null && !values.ContainsKey(parameter.Name)) is { } missing)
            throw Require.Invalid(missing.Name, $"is missing: a {Name} model needs it, {missing.Allowed}");
        return _create(values, dimension, nugget, anisotropy);
    }

    internal bool GivesAmplitude(IReadOnlyDictionary<string, double> values) => AmplitudesIn(values) > 0;

    internal void CheckNames(IReadOnlyDictionary<string, double> values)
    {
        if (values.Keys.FirstOrDefault(name => Parameters.All(parameter => parameter.Name != name)) is { } unknown)
        {
            throw Require.Invalid(
                unknown,
                $"is not a parameter of a {Name} model, which has {string.Join(", ", Parameters.Select(p => p.Name))}"
            );
        }

        if (AmplitudesIn(values) > 1)
            throw Require.Invalid("variance", $"is given twice: give {AmplitudeNames}, not both");
    }

    private string AmplitudeNames => string.Join(" or ", Parameters.Where(p => p.IsAmplitude).Select(p => p.Name));

    private int AmplitudesIn(IReadOnlyDictionary<string, double> values) =>
        Parameters.Count(p => p.IsAmplitude && values.ContainsKey(p.Name));
}
