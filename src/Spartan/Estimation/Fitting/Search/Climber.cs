using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>The moves that a search is made of, each with the criterion and the tolerance of its stage.</summary>
internal sealed class Climber(FitCriteria criteria, bool usesPrior, CancellationToken cancellation)
{
    /// <summary>A climb that only has to show which hill it is on stops when less than this is left to gain.</summary>
    public const double LooseTolerance = 0.02;

    private const int LooseSteps = 25,
        MaxSteps = 150;

    // The finish goes the rest of the way, so a search stops this many of the criterion's tolerances short.
    private const int SearchTolerances = 30;

    // Points count as different if some coordinate differs by this much.
    private const double Apart = 1;

    // How often one climb may find its neighbours anew.
    private const int MaxRenewals = 3;

    public static bool AreApart(double one, double other) => Math.Abs(one - other) > Apart;

    /// <summary>The points of the best trials that are not close to a better one.</summary>
    public static List<double[]> BestApart(IEnumerable<Trial> trials, int count)
    {
        List<double[]> chosen = [];
        foreach (Trial trial in trials.Where(trial => trial.Score is not null).OrderByDescending(trial => trial.Value))
        {
            if (chosen.Count < count && chosen.All(point => point.Zip(trial.Point, AreApart).Contains(true)))
                chosen.Add(trial.Point);
        }

        return chosen;
    }

    public static Trial ClimbLoosely(Objective objective, double[] start) =>
        new FisherScoring(objective, LooseTolerance, LooseSteps).Climb(start);

    public static NotComputableException Singular() =>
        new("The model is singular on these data. Leave the nugget free, or hold it higher.");

    /// <summary>The stage's objective for models near this point.</summary>
    public Objective ObjectiveAt(ParameterSpace space, FitStage stage, double[] point) =>
        new(space, criteria.For(stage, space.MetricAt(point), space.IsAnisotropic), usesPrior ? new Prior(space.Axes) : null, cancellation);

    /// <summary>Does each piece of work, side by side if the criteria are too small to share among the cores.</summary>
    public TResult[] Map<T, TResult>(IReadOnlyList<T> items, Func<T, TResult> work)
    {
        if (!criteria.RunSideBySide)
            return [.. items.Select(work)];
        var results = new TResult[items.Count];
        Cores.For(items.Count, i => results[i] = work(items[i]), cancellation);
        return results;
    }

    /// <summary>The best few of many points. Every one is judged with the neighbours of the first, so that they can be compared.</summary>
    public List<double[]> Scan(ParameterSpace space, double[][] points, int count, bool mayFindNone = false)
    {
        Objective objective = ObjectiveAt(space, FitStage.Scan, points[0]);
        List<double[]> best = BestApart(Map(points, point => objective.At(point)), count);
        return best.Count > 0 || mayFindNone ? best : throw objective.FirstRefusal ?? Singular();
    }

    /// <summary>The hills that these starts lead to, highest first.</summary>
    public Trial[] Hills(ParameterSpace space, IReadOnlyList<double[]> starts) =>
        [
            .. Map(starts, start => Climb(space, FitStage.Scan, start))
                .Where(hill => hill.Score is not null)
                .OrderByDescending(hill => hill.Value),
        ];

    /// <summary>The top of the highest hill that these starts lead to.</summary>
    public Candidate Search(ParameterSpace space, IReadOnlyList<double[]> starts)
    {
        // On small data the scan's criterion is the search's, so one start needs only one climb.
        IEnumerable<double[]> hills =
            starts.Count == 1 && criteria.RunSideBySide ? starts : Hills(space, starts).Select(hill => hill.Point);
        Trial? top = hills.Select(hill => Climb(space, FitStage.Search, hill)).FirstOrDefault(trial => trial.Score is not null);
        space.ForgetShapes();
        return new Candidate(space, top ?? throw Singular());
    }

    /// <summary>A climb that changes the anisotropy much goes on with neighbours in the new metric.</summary>
    public Trial Climb(ParameterSpace space, FitStage stage, double[] start)
    {
        for (int renewals = 0; ; renewals++)
        {
            Objective objective = ObjectiveAt(space, stage, start);
            double tolerance = objective.Criterion.Tolerance;
            Trial top = stage switch
            {
                FitStage.Scan => ClimbLoosely(objective, start),
                FitStage.Search => new FisherScoring(objective, SearchTolerances * tolerance, MaxSteps).Climb(start),
                _ => new FisherScoring(objective, tolerance, MaxSteps, startsNearTop: true).Climb(start),
            };
            if (top.Score is null || renewals == MaxRenewals || objective.Criterion.Suits(space.MetricAt(top.Point)))
                return top;
            start = top.Point;
        }
    }
}
