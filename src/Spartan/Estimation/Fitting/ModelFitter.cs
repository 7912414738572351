using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>Fits covariance models to one set of measurements, unattended and in any units.</summary>
public sealed class ModelFitter
{
    // Up to the first count every step is exact. Up to the second, Vecchia's approximation only leads the way.
    private const int SmallData = 300,
        ExactUpTo = 2000;
    private const int VecchiaNeighbours = 30,
        ExploredTerms = 1500,
        RefinedTerms = 10_000,
        MaxPolished = 3;

    private readonly FitOptions _options;
    private readonly FitData _data;
    private readonly CancellationToken _cancellation;
    private readonly List<string> _warnings = [];
    private readonly Dictionary<bool, Criteria> _criteria = [];

    /// <summary>Prepares the measurements.</summary>
    /// <param name="samples">The measurements.</param>
    /// <param name="options">How to fit.</param>
    /// <param name="memory">The memory allowed; by default half the machine's.</param>
    /// <param name="cancellation">Stops this and every later fit.</param>
    public ModelFitter(Samples samples, FitOptions? options = null, MemoryBudget? memory = null, CancellationToken cancellation = default)
    {
        (_options, _cancellation) = (options ?? new FitOptions(), cancellation);
        (memory ?? MemoryBudget.OfMachine()).Reserve(500.0 * samples.Count + Cholesky.Bytes(Math.Min(samples.Count, ExactUpTo)), "The fit");
        if (_options.Method == FitMethod.Likelihood)
        {
            samples = samples.MergeRepeats(_warnings).Merged;
            samples = samples.Take(new PhiloxNoise(seed: 0, realization: 0).Permutation(samples.Count));
        }

        _data = new FitData(samples, _options.Trend);
    }

    /// <summary>What was done to the data, and which families of a ranking could not be fitted.</summary>
    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>The measurements less their least-squares trend, in no set order; a model is drawn over their variogram.</summary>
    public Samples Residuals => _data.Samples;

    /// <summary>Fits one family, or a sum of several.</summary>
    /// <param name="components">The families, with what to hold fixed.</param>
    public FitResult Fit(params IReadOnlyList<ModelTemplate> components)
    {
        Require.Between(components.Count, 1, 4, nameof(components));
        Candidate candidate = Search(components, anisotropic: false, []);
        return Polish(_options.FitAnisotropy == true ? Search(components, anisotropic: true, candidate.Point) : candidate);
    }

    /// <summary>Fits each family, and ranks them by AIC or by their weighted squares, best first.</summary>
    /// <param name="families">The families.</param>
    public IReadOnlyList<FitResult> Rank(IEnumerable<ModelFamily> families)
    {
        bool anisotropic = _options.FitAnisotropy ?? (_options.Method == FitMethod.Likelihood && _data.Samples.Sites.Dimension > 1);
        List<(Candidate Candidate, FitResult Result)> ranking = [];
        NotComputableException? failure = null;
        foreach (ModelFamily family in families)
        {
            try
            {
                ModelTemplate[] template = [new(family)];
                List<Candidate> candidates = [Search(template, anisotropic: false, [])];
                if (anisotropic)
                    candidates.Add(Search(template, anisotropic: true, candidates[0].Point));
                ranking.AddRange(
                    candidates.Skip(_options.FitAnisotropy == true ? 1 : 0).Select(candidate => (candidate, Judge(candidate)))
                );
            }
            catch (NotComputableException error)
            {
                _warnings.Add($"The {family.Name} family could not be fitted. {(failure = error).Message}");
            }
        }

        if (ranking.Count == 0)
            throw (Exception?)failure ?? Require.Invalid(nameof(families), "must hold a family");
        return PolishLeaders([.. ranking.OrderBy(entry => Score(entry.Result))]);
    }

    private static double Score(FitResult fit) => fit.Aic ?? fit.WeightedSquares!.Value;

    /// <summary>Parameters found from one term in s fall short by a few times s in AIC, so any candidate that close may yet win.</summary>
    private FitResult[] PolishLeaders((Candidate Candidate, FitResult Result)[] ranking)
    {
        double contention = Score(ranking[0].Result) + 10 * (_data.Samples.Count / RefinedTerms);
        return
        [
            .. ranking
                .Select((entry, place) => place < MaxPolished && Score(entry.Result) <= contention ? Polish(entry.Candidate) : entry.Result)
                .OrderBy(Score),
        ];
    }

    private Candidate Search(IReadOnlyList<ModelTemplate> components, bool anisotropic, double[] prefix)
    {
        var space = new ParameterSpace(components, _options.Nugget, anisotropic, _data);
        Criteria criteria = CriteriaFor(space);
        double[] start = new ParameterSearch(space, criteria.Rough, _cancellation).Explore(prefix).Point;
        return new Candidate(space, new ParameterSearch(space, criteria.Close, _cancellation).Refine(start));
    }

    /// <summary>The candidate as it stands, by the final criterion.</summary>
    private FitResult Judge(Candidate candidate) =>
        Finish(candidate, search => search.Evaluate(candidate.Point) with { Converged = candidate.Trial.Converged });

    private FitResult Polish(Candidate candidate) => Finish(candidate, search => search.Polish(candidate.Point));

    private FitResult Finish(Candidate candidate, Func<ParameterSearch, ParameterSearch.Trial> move)
    {
        Criteria criteria = CriteriaFor(candidate.Space);
        var search = new ParameterSearch(candidate.Space, criteria.Final, _cancellation);
        ParameterSearch.Trial trial = criteria.Final == criteria.Close ? candidate.Trial : move(search);
        return double.IsFinite(trial.Loss)
            ? search.Describe(trial)
            : throw new NotComputableException("The best model is singular on these data. Leave the nugget free, or hold it higher.");
    }

    private Criteria CriteriaFor(ParameterSpace space)
    {
        bool directional = _options.Method == FitMethod.LeastSquares && space.IsAnisotropic;
        return _criteria.TryGetValue(directional, out Criteria? known) ? known : _criteria[directional] = NewCriteria(directional);
    }

    private Criteria NewCriteria(bool directional)
    {
        int count = _data.Samples.Count;
        if (_options.Method == FitMethod.LeastSquares || count <= SmallData)
        {
            FitCriterion only =
                _options.Method == FitMethod.LeastSquares
                    ? new VariogramMisfit(_data, _options.Variogram, directional, _warnings, _cancellation)
                    : new ExactLikelihood(_data);
            return new Criteria(only, only, only);
        }

        var earlier = new EarlierNeighbours(_data.Samples.Sites, _cancellation);
        VecchiaLikelihood Vecchia(int neighbours, int terms) =>
            new(_data, earlier, neighbours, stride: Math.Max(1, count / terms), _cancellation);

        FitCriterion close = Vecchia(VecchiaNeighbours, RefinedTerms);
        FitCriterion final =
            count <= ExactUpTo ? new ExactLikelihood(_data)
            : count < 2 * RefinedTerms ? close
            : Vecchia(VecchiaNeighbours, count);
        return new Criteria(Vecchia(VecchiaNeighbours * 2 / 3, ExploredTerms), close, final);
    }

    /// <summary>The criteria for scanning the starts, for finding the minimum, and for the answer.</summary>
    private sealed record Criteria(FitCriterion Rough, FitCriterion Close, FitCriterion Final);

    private sealed record Candidate(ParameterSpace Space, ParameterSearch.Trial Trial)
    {
        public double[] Point => Trial.Point;
    }
}
