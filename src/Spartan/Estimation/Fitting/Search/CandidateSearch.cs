using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>
/// Looks for the highest of a criterion's maxima, by deciding where to climb from: the best of a lattice, the shapes that a pilot
/// fit suggests, the same model without anisotropy, and points round the best so far.
/// </summary>
internal sealed class CandidateSearch(FitData data, double? heldNugget, Climber climber, SearchEffort effort)
{
    // Up to this distortion, a quick search trusts the isotropic model to be on the right hill, and does not scan again.
    private const double MildDistortion = 1.7;

    // Besides the isotropic fit's length, the pilot tries major axes of these shares of the data's extent.
    private static readonly double[] MajorAxes = [0.1, 0.5];

    // How far a hop goes along an axis of the anisotropy, and what a round of hops must gain for another to follow.
    private const double AnisotropyHop = 0.6,
        WorthAnotherRound = 1;
    private const int MaxHopRounds = 3;

    // A hop that ends between these heights from its start shows rugged ground, where so many leaps are tried too.
    private const double OtherHill = 0.2,
        RivalHill = 10;
    private const int Leaps = 16;

    public Climber Climber => climber;

    /// <summary>The best model that has no anisotropy, beyond any that is held.</summary>
    public Candidate Isotropic(IReadOnlyList<ModelTemplate> templates, bool fitsCutoff)
    {
        var space = new ParameterSpace(templates, heldNugget, new FitFreedom(Anisotropy: false, fitsCutoff), data);
        int climbs = effort.Climbs * Math.Max(1, space.Templates.Length);
        return climber.Search(space, climber.Scan(space, [.. StartingPoints.Of(space.Axes)], climbs));
    }

    /// <summary>
    /// The anisotropies that the data suggest, best first. They are found with an exponential model, whose likelihood is the
    /// smoothest and the cheapest, and serve as starts for every family.
    /// </summary>
    public Anisotropy[] LikelyShapes(ModelTemplate like)
    {
        (ParameterSpace space, double[] plain) = WithAnisotropy(
            Isotropic([new(ExponentialModel.Family, like.HeldAnisotropy)], fitsCutoff: false)
        );

        // An isotropic fit to a thin field finds only noise, so its nugget and its length cannot be relied on. The length is axis 0.
        if (space.NuggetAxis is { } nugget)
            plain[nugget] = space.Axes[nugget].Centre;
        IEnumerable<double[]> StartsOf(Anisotropy shape) =>
            from length in MajorAxes.Select(major => Math.Log(major / shape.Stretch(data.Dimension))).Prepend(plain[0])
            select space.With([space.Axes[0].Clamp(length), .. plain[1..]], shape);

        // Where some of the anisotropy is held, many shapes give the same point.
        double[][] starts = [plain, .. StartingShapes.Of(data.Dimension).SelectMany(StartsOf).DistinctBy(point => string.Join(' ', point))];
        Trial[] hills = climber.Hills(space, climber.Scan(space, starts, effort.PilotClimbs(data.Dimension)));
        return [.. Climber.BestApart(hills, effort.Shapes).Select(top => space.ModelAt(top).Parts[0].Anisotropy!)];
    }

    /// <summary>The best model that has anisotropy, which is never below this special case of it.</summary>
    public Candidate Anisotropic(Candidate isotropic, Anisotropy[] shapes)
    {
        (ParameterSpace space, double[] plain) = WithAnisotropy(isotropic);
        List<double[]> StartsOf(Anisotropy shape)
        {
            bool scansAgain = effort.IsThorough || Metric.Of(shape).DistortionOf(Metric.Identity) > MildDistortion;
            double[][] points = [plain, .. scansAgain ? StartingPoints.Of(space.Axes) : []];
            return climber.Scan(space, [.. points.Select(point => space.With(point, shape))], effort.Climbs, mayFindNone: true);
        }

        Candidate? found = shapes.SelectMany(StartsOf).ToArray() is { Length: > 0 } starts ? climber.Search(space, starts) : null;
        if (!effort.IsThorough && found?.Trial.Value >= climber.ObjectiveAt(space, FitStage.Search, plain).At(plain).Value)
            return found;
        Candidate fromPlain = climber.Search(space, [plain]);
        return found?.Trial.Value >= fromPlain.Trial.Value ? found : fromPlain;
    }

    /// <summary>
    /// Climbs from points round a maximum, for as long as that finds a higher one. The likelihood of a model that has a kink or
    /// oscillates has many maxima side by side, closer than a lattice could afford to be.
    /// </summary>
    public Candidate Hop(Candidate candidate)
    {
        ParameterSpace space = candidate.Space;
        double gain = double.PositiveInfinity;
        for (int round = 0; round < MaxHopRounds && gain > WorthAnotherRound; round++)
        {
            // With other neighbours the same model scores a little differently, which must not pass for a higher hill.
            double[] here = candidate.Trial.Point;
            Objective objective = climber.ObjectiveAt(space, FitStage.Search, here);
            Trial[] HillsFrom(IEnumerable<double[]> starts) => climber.Map([.. starts], start => Climber.ClimbLoosely(objective, start));
            double height = objective.At(here).Value;
            Trial[] hills = HillsFrom(HopsFrom(space, here));
            if (effort.IsThorough && hills.Any(hill => hill.Converged && Math.Abs(hill.Value - height) is > OtherHill and < RivalHill))
                hills = [.. hills, .. HillsFrom(LeapsFrom(space, here, round))];
            Trial? best = hills.MaxBy(hill => hill.Value);
            gain = best is null ? 0 : best.Value - height;
            if (gain > Climber.LooseTolerance)
                candidate = ClimbedFrom(best!.Point, FitStage.Search, candidate);
        }

        space.ForgetShapes();
        return candidate;
    }

    /// <summary>Climbs the rest of the way on all the data.</summary>
    public Candidate Finish(Candidate candidate) =>
        ClimbedFrom(candidate.Trial.Point, FitStage.Finish, candidate) with
        {
            IsFinished = true,
        };

    private Candidate ClimbedFrom(double[] start, FitStage stage, Candidate otherwise) =>
        climber.Climb(otherwise.Space, stage, start) is { Score: not null } top ? otherwise with { Trial = top } : otherwise;

    /// <summary>The same model in the space where its anisotropy is free.</summary>
    private (ParameterSpace Space, double[] Point) WithAnisotropy(Candidate isotropic)
    {
        var space = new ParameterSpace(isotropic.Space.Templates, heldNugget, isotropic.Space.Freedom with { Anisotropy = true }, data);
        return (space, space.Lift(isotropic.Space, isotropic.Trial.Point));
    }

    /// <summary>Fixed random moves along every length and anisotropy at once, since a ridge of hills need not follow an axis.</summary>
    private static IEnumerable<double[]> LeapsFrom(ParameterSpace space, double[] point, int round)
    {
        var random = new Random(Seed: round);
        double Moved(SearchAxis axis, int i) =>
            axis.Role is AxisRole.Length or AxisRole.Anisotropy ? axis.Clamp(point[i] + 2 * random.NextDouble() - 1) : point[i];
        return Enumerable.Range(0, Leaps).Select(_ => space.Axes.Select(Moved).ToArray());
    }

    private IEnumerable<double[]> HopsFrom(ParameterSpace space, double[] point) =>
        from i in Enumerable.Range(0, point.Length)
        let axis = space.Axes[i]
        from coordinate in axis.Role switch
        {
            AxisRole.Length => effort.LengthHops.Select(hop => point[i] + hop),
            _ when !effort.IsThorough => [],
            AxisRole.Anisotropy => [point[i] - AnisotropyHop, point[i] + AnisotropyHop],
            _ => axis.Starts.Where(start => Climber.AreApart(start, point[i])),
        }
        select (double[])[.. point[..i], axis.Clamp(coordinate), .. point[(i + 1)..]];
}
