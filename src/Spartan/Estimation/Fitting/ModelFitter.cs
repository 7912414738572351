using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Fits covariance models to one set of measurements, unattended and in any units.</summary>
/// <remarks>
/// A fit scans a lattice of starting points, climbs from the best by Fisher scoring, hops round the top in case a higher one is near,
/// and finishes on all the data. One named model is fitted by the plain maximum of the criterion. A ranking by likelihood adds a weak
/// prior, without which the best of a dozen models overfits a small survey, and ranks them by their probability. docs/fitter.md
/// gives the stages and the prior.
/// </remarks>
public sealed class ModelFitter
{
    // Each component adds two or more axes, and multiplies the maxima to tell apart.
    private const int MaxComponents = 4;

    // A gain in log-likelihood, or as a share of the weighted squares, that is more than a search leaves undone.
    private const double RealGain = 0.01;

    // The tables of correlations that one core's search keeps, and fills while it works. Most are a tenth of the largest size.
    private const double TableBytesPerCore = 6 << 20;

    private readonly FitOptions _options;
    private readonly Samples _measured;
    private readonly FitData _data;
    private readonly LikelihoodRows? _rows;
    private readonly MemoryBudget _memory;
    private readonly CancellationToken _cancellation;
    private readonly List<string> _warnings = [];
    private readonly bool _hasNearRepeats;

    /// <summary>Prepares the measurements.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops this and every later fit.</param>
    public ModelFitter(Samples samples, FitOptions? options = null, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        (_options, _memory, _cancellation) = (options ?? new FitOptions(), memory ?? MemoryBudget.OfMachine(), cancellation);
        if (!ByLikelihood)
        {
            (_measured, _data) = (samples, new FitData(samples, samples.Count, _options, _memory, cancellation));
            return;
        }

        var rows = RepeatedRows.Of(samples, _options, _warnings, _memory, cancellation);
        (_measured, _hasNearRepeats) = (rows.Samples, rows.HasNearRepeats);
        _data = new FitData(rows.Samples, rows.LocationCount, _options, _memory, cancellation);
        _rows = new LikelihoodRows(_data, rows.Location, _options.Nugget == 0, _warnings, _memory, cancellation);
    }

    /// <summary>
    /// The families to rank when nothing is known. The others are each close to one of these, so they would add time and chances to
    /// overfit, and seldom a better map.
    /// </summary>
    public static IReadOnlyList<ModelFamily> UsualFamilies { get; } =
    [
        SpartanModel.Family,
        BesselLommelModel.Family,
        ExponentialModel.Family,
        GaussianModel.Family,
        MaternModel.Family,
        SphericalModel.Family,
        NuggetModel.Family,
    ];

    /// <summary>What was done to the data, and which families of a ranking could not be fitted.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    private bool ByLikelihood => _options.Method != FitMethod.LeastSquares;

    /// <summary>Fits one family, or a sum of several.</summary>
    /// <param name="components">The families, with what to hold fixed.</param>
    public FitResult Fit(params IReadOnlyList<ModelTemplate> components)
    {
        Require.Between(components.Count, 1, MaxComponents, nameof(components));
        bool isNoise = components.All(component => component.Family == NuggetModel.Family),
            anisotropic = _options.FitAnisotropy == true && !isNoise;
        if (isNoise && _options.Nugget == 0)
            throw Require.Invalid("nugget", "must be above 0 in a nugget model, or left out to be fitted");
        FitResult fit = Diagnosed(
            WithSearch([components], anisotropic, usesPrior: false, search => FitOne(components, anisotropic, search))
        );
        return _options.FitAnisotropy is null && components.Any(component => component.HoldsHalfAnAnisotropy)
            ? fit with
            {
                Warnings =
                [
                    .. fit.Warnings,
                    "The angles left out of the anisotropy are 0, and the ratios 1. Give fitAnisotropy to fit them.",
                ],
            }
            : fit;
    }

    /// <summary>Fits each family, and ranks them best first: by their probability given the data, or by their weighted squares.</summary>
    /// <param name="families">The families.</param>
    public IReadOnlyList<FitResult> Rank(IEnumerable<ModelFamily> families)
    {
        // Noise that is held at 0 is no model.
        ModelTemplate[] templates =
        [
            .. families.Where(family => family != NuggetModel.Family || _options.Nugget != 0).Select(family => new ModelTemplate(family)),
        ];
        if (templates.Length == 0)
            throw Require.Invalid(nameof(families), "must hold a family");
        if (templates.FirstOrDefault(template => template.Family.MaxDimension < _data.Dimension)?.Family is { } flat)
        {
            throw Require.Invalid(
                nameof(families),
                Invariant($"holds {flat.Name}, which is not valid in the data's {_data.Dimension} dimensions. Leave it out")
            );
        }

        FitResult[] ranking = Rank(templates, _options.FitAnisotropy ?? (ByLikelihood && _data.Dimension > 1));
        if (_options.FitAnisotropy is null && IsAnisotropicByOutliers(ranking[0].Model))
        {
            _warnings.Add(
                "Anisotropic models were left out, because outliers can mimic anisotropy and the ranks of the values show no strong one."
            );
            ranking = Rank(templates, anisotropic: false);
        }

        return [Diagnosed(ranking[0]), .. ranking[1..]];
    }

    /// <summary>No cutoff is the limit of a large one, and is kept unless a cutoff is really better.</summary>
    private static FitResult BetterOf(FitResult without, FitResult withCutoff) =>
        withCutoff.LogLikelihood > without.LogLikelihood + RealGain || withCutoff.WeightedSquares < (1 - RealGain) * without.WeightedSquares
            ? withCutoff
            : without with
            {
                Warnings = [.. without.Warnings, "No cutoff fits better than none, so the model has none."],
            };

    private FitResult[] Rank(ModelTemplate[] templates, bool anisotropic) =>
        WithSearch(templates.Chunk(1), anisotropic, usesPrior: ByLikelihood, search =>
            new Ranking(search, _options, _hasNearRepeats, _warnings).Of(templates, anisotropic)
        );

    /// <summary>Whether outliers may have made a model anisotropic, and the values' ranks, which they cannot sway, show no thin one.</summary>
    private bool IsAnisotropicByOutliers(CovarianceModel model)
    {
        if (model.LeadingMetric == Metric.Identity || Outliers.HiddenBy(model, _data, _memory, _cancellation) is null)
            return false;
        long mark = _memory.Reserved;
        // Known errors and a held nugget are in the values' units, which the scores have lost.
        Samples scores = DataTransform.NormalScore(_measured, _memory).Apply(_measured, _memory, _cancellation).WithoutErrors();
        var fitter = new ModelFitter(scores, new FitOptions { Trend = _options.Trend }, _memory, _cancellation);
        bool isThin = Outliers.IsThin(fitter.Rank([new ModelTemplate(ExponentialModel.Family)], anisotropic: true)[0].Model);
        _memory.ReleaseTo(mark);
        return !isThin;
    }

    /// <summary>Does some fits with criteria of their own, whose memory is given back afterwards.</summary>
    private T WithSearch<T>(
        IEnumerable<IReadOnlyList<ModelTemplate>> models,
        bool anisotropic,
        bool usesPrior,
        Func<CandidateSearch, T> fit
    )
    {
        FitCriteria criteria = _rows is null
            ? new LeastSquaresCriteria(_data, _options.Variogram, _warnings, _cancellation)
            : new LikelihoodCriteria(_rows, _cancellation);
        double bytes = models
            .Select(templates => new ParameterSpace(templates, _options.Nugget, new FitFreedom(anisotropic, _options.FitCutoff), _data))
            .Max(space => criteria.Bytes(space.Axes.Count, space.IsAnisotropic) + Cores.Count * space.Templates.Length * TableBytesPerCore);
        long mark = _memory.Reserved;
        _memory.Reserve(bytes, "The fit");
        try
        {
            var climber = new Climber(criteria, usesPrior, _cancellation);
            return fit(new CandidateSearch(_data, _options.Nugget, climber, usesPrior ? SearchEffort.Quick : SearchEffort.Thorough));
        }
        finally
        {
            _memory.ReleaseTo(mark);
        }
    }

    private FitResult FitOne(IReadOnlyList<ModelTemplate> components, bool anisotropic, CandidateSearch search)
    {
        Anisotropy[] shapes = anisotropic ? search.LikelyShapes(components.First(component => component.Family != NuggetModel.Family)) : [];
        FitResult Best(bool fitsCutoff)
        {
            Candidate candidate = search.Hop(search.Isotropic(components, fitsCutoff));
            return Report(search.Finish(anisotropic ? search.Hop(search.Anisotropic(candidate, shapes)) : candidate), search);
        }

        return _options.FitCutoff && components.Any(component => component.LeavesCutoffOpen)
            ? BetterOf(Best(fitsCutoff: false), Best(fitsCutoff: true))
            : Best(fitsCutoff: false);
    }

    private FitResult Report(Candidate candidate, CandidateSearch search) =>
        FitReport.Of(candidate, search.Climber, _hasNearRepeats) ?? throw Climber.Singular();

    private FitResult Diagnosed(FitResult fit) =>
        fit with
        {
            Warnings = [.. fit.Warnings, .. FitDiagnostics.Of(fit.Model, _data, _measured, _options, _memory, _cancellation)],
        };
}
