using Spartan.Geometry;
using Spartan.Models;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The free parameters of a fit, as unit-free coordinates for an optimiser: logarithms of lengths over the data's extent and of
/// variances over the data's, and angles in radians. When no variance is held, their common scale is left for the criterion to
/// profile. The ranges and starts here are empirical, but for the least nugget.
/// </summary>
internal sealed class ParameterSpace
{
    private const string Variance = "variance";

    private const double HalfTurn = 180,
        FullTurn = 360;

    // Wide enough for a component to vanish, or to swamp the others.
    private static readonly SearchRange VarianceRange = new(1e-8, 1e8, Starts: [1]);

    // From a nugget with which kriging accepts whatever is fitted, to nearly pure noise. The starts are clean data and noisy data.
    private static readonly SearchRange NuggetRange = new(Pivots.SafeNugget, 1e4, Starts: [0.02, 0.5]);

    // At a ratio of 1 the angles would change nothing, so it starts below. The vertical one also starts as that of thin layers.
    private static readonly SearchRange RatioRange = new(1e-3, 1, Starts: [0.6]),
        VerticalRatioRange = RatioRange with { Starts = [0.8, 0.1] };

    // Four directions about 45° apart, in radians. The other angles start level.
    private static readonly double[] AzimuthStarts = [0.3, 1.1, 1.9, 2.7];

    private readonly IReadOnlyList<ModelTemplate> _templates;
    private readonly double? _heldNugget;
    private readonly int _dimension;
    private readonly double _dataVariance;

    public ParameterSpace(IReadOnlyList<ModelTemplate> templates, double? heldNugget, bool fitsAnisotropy, FitData data)
    {
        (_templates, _heldNugget, _dimension, _dataVariance) = (templates, heldNugget, data.Samples.Sites.Dimension, data.Variance);
        IsScaleFree = !(heldNugget > 0) && !templates.Any(template => template.HoldsAmplitude);
        IsAnisotropic = fitsAnisotropy || templates.Any(template => template.HeldAnisotropy.Count > 0);

        IEnumerable<int> parts = Enumerable.Range(0, templates.Count);
        List<SearchAxis> axes = [.. parts.SelectMany(part => FamilyAxes(part, data.Extent))];
        if (heldNugget is null)
        {
            NuggetAxis = axes.Count;
            axes.Add(SearchAxis.Logarithm(part: null, "nugget", NuggetRange, _dataVariance));
        }

        // These come last, so that an isotropic fit's coordinates are a prefix of the anisotropic one's.
        if (fitsAnisotropy)
            axes.AddRange(parts.SelectMany(FreeAnisotropyAxes));
        Axes = axes;
    }

    public IReadOnlyList<SearchAxis> Axes { get; }

    /// <summary>Whether all the variances can be multiplied by one factor, which then needs no axis.</summary>
    public bool IsScaleFree { get; }

    public bool IsAnisotropic { get; }

    /// <summary>The number of the nugget's axis; null if the nugget is held.</summary>
    public int? NuggetAxis { get; }

    public int ParameterCount => Axes.Count + (IsScaleFree ? 1 : 0);

    /// <summary>The model at a point, with the variances that are not held multiplied by the scale.</summary>
    public CovarianceModel ModelAt(IReadOnlyList<double> point, double scale = 1)
    {
        double nugget = NuggetAxis is { } axis ? scale * Axes[axis].Value(point[axis]) : _heldNugget!.Value;
        return _templates.Count == 1
            ? PartAt(point, 0, scale, nugget)
            : new SumModel([.. _templates.Select((_, part) => PartAt(point, part, scale, nugget: 0))], nugget);
    }

    private RadialModel PartAt(IReadOnlyList<double> point, int part, double scale, double nugget)
    {
        ModelTemplate template = _templates[part];
        Dictionary<string, double> values = new(template.Held),
            anisotropy = new(template.HeldAnisotropy);
        for (int i = 0; i < Axes.Count; i++)
        {
            if (Axes[i].Part != part)
                continue;
            Dictionary<string, double> owner = Anisotropy.ParameterNames.Contains(Axes[i].Name) ? anisotropy : values;
            owner[Axes[i].Name] = Axes[i].Value(point[i]);
        }

        if (IsScaleFree)
            values[Variance] = scale * values.GetValueOrDefault(Variance, _dataVariance);
        return template.Family.Create(values, _dimension, nugget, Anisotropy.Of(anisotropy));
    }

    private IEnumerable<SearchAxis> FamilyAxes(int part, double extent)
    {
        ModelTemplate template = _templates[part];
        foreach (ModelParameter parameter in template.Family.Parameters)
        {
            if (parameter.Search is { } range && !template.Held.ContainsKey(parameter.Name))
                yield return SearchAxis.Logarithm(part, parameter.Name, range, Math.Pow(extent, range.LengthPower));
        }

        // The free scale stands for the first component's variance.
        if (!template.HoldsAmplitude && !(IsScaleFree && part == 0))
            yield return SearchAxis.Logarithm(part, Variance, VarianceRange, _dataVariance);
    }

    private IEnumerable<SearchAxis> FreeAnisotropyAxes(int part) =>
        AnisotropyAxes(part).Where(axis => !_templates[part].HeldAnisotropy.ContainsKey(axis.Name));

    // Half a turn of the azimuth in 2-D, or of the roll, gives the same ellipse.
    private IEnumerable<SearchAxis> AnisotropyAxes(int part)
    {
        if (_dimension == 1)
            throw Require.Invalid("fitAnisotropy", "needs dimension 2 or 3");
        yield return SearchAxis.Angle(part, "azimuth", _dimension == 2 ? HalfTurn : FullTurn, AzimuthStarts);
        yield return SearchAxis.Logarithm(part, "ratio", RatioRange, unit: 1);
        if (_dimension == 2)
            yield break;
        yield return SearchAxis.Angle(part, "dip", FullTurn, starts: [0]);
        yield return SearchAxis.Angle(part, "roll", HalfTurn, starts: [0]);
        yield return SearchAxis.Logarithm(part, "verticalRatio", VerticalRatioRange, unit: 1);
    }
}
