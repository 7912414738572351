using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>
/// The free parameters of a fit, as unit-free coordinates for an optimiser: logarithms of lengths over the data's extent and of
/// variances over the data's, and angles in radians. When no variance is held, their common scale is left for the criterion to profile.
/// </summary>
internal sealed class ParameterSpace
{
    private const string Nugget = "nugget";

    private readonly IReadOnlyList<ModelTemplate> _templates;
    private readonly double? _nugget;
    private readonly int _dimension;
    private readonly double _variance;

    public ParameterSpace(IReadOnlyList<ModelTemplate> templates, double? nugget, bool anisotropic, FitData data)
    {
        (_templates, _nugget, _dimension, _variance) = (templates, nugget, data.Samples.Sites.Dimension, data.Variance);
        IsScaleFree = !(nugget > 0) && !templates.Any(template => template.Family.GivesAmplitude(template.Held));
        IsAnisotropic = anisotropic || templates.Any(template => template.HeldAnisotropy.Count > 0);
        for (int part = 0; part < templates.Count; part++)
        {
            ModelTemplate template = templates[part];
            foreach (
                ModelParameter parameter in template.Family.Parameters.Where(p =>
                    p.Search is not null && !template.Held.ContainsKey(p.Name)
                )
            )
            {
                AddLogarithm(part, parameter.Name, parameter.Search!, Math.Pow(data.Extent, parameter.Search!.LengthPower));
            }

            if (!template.Family.GivesAmplitude(template.Held) && !(IsScaleFree && part == 0))
                AddLogarithm(part, "variance", new SearchRange(1e-8, 1e8, [1]), _variance);
        }

        // A hundred times the pivot floor, so that kriging accepts whatever is fitted.
        if (nugget is null)
            AddLogarithm(-1, Nugget, new SearchRange(100 * KrigingSetup.PivotFloor, 1e4, [0.02, 0.5]), _variance);
        // These come last, so that an isotropic fit's coordinates are a prefix of the anisotropic one's.
        for (int part = 0; anisotropic && part < templates.Count; part++)
            AddAnisotropy(part);
    }

    public List<Axis> Axes { get; } = [];

    public bool IsScaleFree { get; }

    public bool IsAnisotropic { get; }

    public int NuggetAxis => Axes.FindIndex(axis => axis.Name == Nugget);

    public int ParameterCount => Axes.Count + (IsScaleFree ? 1 : 0);

    /// <summary>The model at a point, with the variances that are not held multiplied by the scale.</summary>
    public CovarianceModel ModelAt(IReadOnlyList<double> point, double scale = 1)
    {
        double nugget = _nugget ?? scale * Axes[NuggetAxis].Value(point[NuggetAxis]);
        RadialModel[] parts = [.. _templates.Select((_, part) => PartAt(point, part, scale, _templates.Count == 1 ? nugget : 0))];
        return parts.Length == 1 ? parts[0] : new SumModel(parts, nugget);
    }

    /// <summary>Every combination of the starting values after a given prefix, or an even sample of them if they are many.</summary>
    public IEnumerable<double[]> Starts(double[] prefix)
    {
        const int Maximum = 256;
        double combinations = Axes.Skip(prefix.Length).Aggregate(1.0, (product, axis) => product * axis.Starts.Length);
        for (int start = 0; start < Math.Min(combinations, Maximum); start++)
        {
            double fraction = combinations <= Maximum ? (start + 0.5) / combinations : (start + 1) * 0.6180339887498949 % 1;
            double[] point = [.. prefix, .. new double[Axes.Count - prefix.Length]];
            for (int i = prefix.Length; i < point.Length; i++, fraction %= 1)
                point[i] = Axes[i].Starts[(int)(fraction *= Axes[i].Starts.Length)];
            yield return point;
        }
    }

    private RadialModel PartAt(IReadOnlyList<double> point, int part, double scale, double nugget)
    {
        ModelTemplate template = _templates[part];
        Dictionary<string, double> values = new(template.Held),
            anisotropy = new(template.HeldAnisotropy);
        for (int i = 0; i < Axes.Count; i++)
        {
            if (Axes[i].Part == part)
                (Anisotropy.ParameterNames.Contains(Axes[i].Name) ? anisotropy : values)[Axes[i].Name] = Axes[i].Value(point[i]);
        }

        if (IsScaleFree)
            values["variance"] = scale * values.GetValueOrDefault("variance", _variance);
        return template.Family.Create(values, _dimension, nugget, Anisotropy.Of(anisotropy));
    }

    private void AddLogarithm(int part, string name, SearchRange range, double unit) =>
        Axes.Add(
            new Axis(part, name, Math.Log(range.Minimum), Math.Log(range.Maximum), [.. range.Starts.Select(start => Math.Log(start))], x =>
                range.Offset + unit * Math.Exp(x)
            )
        );

    private void AddAnisotropy(int part)
    {
        if (_dimension == 1)
            throw Require.Invalid("fitAnisotropy", "needs dimension 2 or 3");
        foreach (string name in Anisotropy.ParameterNames.Take(_dimension == 2 ? 2 : 5).Except(_templates[part].HeldAnisotropy.Keys))
        {
            if (name.EndsWith("atio", StringComparison.Ordinal))
            {
                AddLogarithm(part, name, new SearchRange(1e-3, 1, name == "ratio" ? [0.6] : [0.8, 0.1]), 1);
                continue;
            }

            // Half a turn of the azimuth in 2-D, or of the roll, gives the same ellipse.
            double period = _dimension == 2 || name == "roll" ? 180 : 360;
            Axes.Add(
                new Axis(part, name, double.NegativeInfinity, double.PositiveInfinity, name == "azimuth" ? [0.3, 1.1, 1.9, 2.7] : [0], x =>
                    (double.RadiansToDegrees(x) % period + period) % period
                )
            );
        }
    }

    /// <summary>One coordinate: whose parameter it is, its bounds and starts, and the parameter's value there.</summary>
    public sealed record Axis(int Part, string Name, double Minimum, double Maximum, double[] Starts, Func<double, double> Value);
}
