using Spartan.Geometry;

namespace Spartan.Models;

/// <summary>A covariance family, described so that its models can be made, saved and fitted by parameter name.</summary>
public sealed class ModelFamily
{
    private readonly Factory _create;

    internal ModelFamily(string name, string description, ModelParameter[] parameters, Factory create) =>
        (Name, Description, Parameters, _create) = (name, description, parameters.AsReadOnly(), create);

    internal delegate RadialModel Factory(IReadOnlyDictionary<string, double> values, int dimension, double nugget, Anisotropy? anisotropy);

    /// <summary>The family's name, such as <c>spartan</c>.</summary>
    public string Name { get; }

    /// <summary>Its formula.</summary>
    public string Description { get; }

    /// <summary>The dimensions that it is valid in, such as "1 to 3".</summary>
    public string DimensionsInWords
    {
        get => field ?? Invariant($"1 to {MaxDimension}");
        internal init;
    }

    /// <summary>The most dimensions that any of its models is valid in.</summary>
    public int MaxDimension { get; internal init; } = CovarianceModel.MaxDimension;

    /// <summary>Its parameters, without the dimension, nugget and anisotropy that every model has.</summary>
    public IReadOnlyList<ModelParameter> Parameters { get; }

    private string AmplitudeNames => string.Join(" or ", Parameters.Where(p => p.IsAmplitude).Select(p => p.Name));

    /// <summary>
    /// Makes a family of your own, C(r) = variance · correlation(r/range). Its models do all that the library's own do: their
    /// spectrum is computed from the correlation. If that oscillates without dying out, what needs a spectrum throws <see cref="NotComputableException"/>.
    /// </summary>
    /// <param name="name">Its <c>type</c> in model JSON.</param>
    /// <param name="description">Its formula.</param>
    /// <param name="correlation">The correlation at h = r/range above 0, given the model's parameters by name.</param>
    /// <param name="maxDimension">The highest dimension in which that function is positive definite, which is not checked.</param>
    /// <param name="parameters">Its parameters besides <c>variance</c> and <c>range</c>.</param>
    public static ModelFamily FromCorrelation(
        string name,
        string description,
        Func<double, IReadOnlyDictionary<string, double>, double> correlation,
        int maxDimension,
        params IReadOnlyList<ModelParameter> parameters
    ) => Of(name, description, values => new Correlogram(h => correlation(h, values)), maxDimension, parameters);

    /// <summary>A family that is its shape, as a function of its parameters, and nothing more.</summary>
    internal static ModelFamily Of(
        string name,
        string description,
        Func<IReadOnlyDictionary<string, double>, Correlogram> shapeOf,
        int maxDimension,
        params IReadOnlyList<ModelParameter> parameters
    )
    {
        Require.Between(maxDimension, 1, CovarianceModel.MaxDimension, nameof(maxDimension));
        ModelParameter[] all = [ModelParameter.Variance, ModelParameter.Range, .. parameters];
        string[] names = [.. all.Select(parameter => parameter.Name), .. ModelJson.CommonNames, .. Anisotropy.ParameterNames];
        if (names.CountBy(given => given, StringComparer.OrdinalIgnoreCase).FirstOrDefault(pair => pair.Value > 1).Key is { } taken)
            throw Require.Invalid(nameof(parameters), $"cannot hold {taken}, as a model has that name already");

        (ModelFamily? family, var spectra) = (default(ModelFamily), new SpectrumCache());
        return family = new ModelFamily(name, description, all, (values, dimension, nugget, anisotropy) =>
            new CorrelationModel(
                family!,
                shapeOf,
                spectra,
                values,
                Require.Between(dimension, 1, maxDimension, nameof(dimension)),
                nugget,
                anisotropy
            )
        )
        {
            MaxDimension = maxDimension,
        };
    }

    /// <summary>Makes a model of this family.</summary>
    /// <param name="values">One amplitude, such as <c>variance</c>, and every required parameter, by name.</param>
    /// <param name="dimension">The dimension of space.</param>
    /// <param name="nugget">The variance of added white noise.</param>
    /// <param name="anisotropy">The anisotropy, if any.</param>
    public RadialModel Create(
        IReadOnlyDictionary<string, double> values,
        int dimension = 2,
        double nugget = 0,
        Anisotropy? anisotropy = null
    )
    {
        CheckNames(values);
        if (Parameters.Any(parameter => parameter.IsAmplitude) && !GivesAmplitude(values))
            throw Require.Invalid("variance", $"is missing: give {AmplitudeNames}, above 0");
        if (Parameters.FirstOrDefault(parameter => parameter.IsRequired && !values.ContainsKey(parameter.Name)) is { } missing)
            throw Require.Invalid(missing.Name, $"is missing: a {Name} model needs it, {missing.Allowed}");
        return _create(values, dimension, nugget, anisotropy);
    }

    internal bool GivesAmplitude(IReadOnlyDictionary<string, double> values) => AmplitudesIn(values) > 0;

    internal void CheckNames(IReadOnlyDictionary<string, double> values)
    {
        if (values.Keys.FirstOrDefault(name => Parameters.All(parameter => parameter.Name != name)) is { } unknown)
        {
            string known = string.Join(", ", Parameters.Select(p => p.Name).DefaultIfEmpty("only nugget"));
            throw Require.Invalid(unknown, $"is not a parameter of a {Name} model, which has {known}");
        }

        if (AmplitudesIn(values) > 1)
            throw Require.Invalid("variance", $"is given twice: give {AmplitudeNames}, not both");
    }

    private int AmplitudesIn(IReadOnlyDictionary<string, double> values) =>
        Parameters.Count(p => p.IsAmplitude && values.ContainsKey(p.Name));
}
