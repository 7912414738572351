using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// Notices a model that is in other units than its data, such as a range in kilometres for coordinates in metres, by setting it beside a
/// few pairs of neighbouring sites. It is doubted only if over three quarters of the pairs speak against it.
/// </summary>
internal static class UnitDoubts
{
    // A site is out of the model's sight if the next is so many of the model's scales away, and their correlation is below this.
    private const double ScalesOutOfSight = 10,
        LostCorrelation = 0.1;

    // Three quarters of the differences are beyond this many standard deviations once the model's are about ten times too small.
    private const double MaxDeviations = 3;

    // With fewer sites, their spacing says nothing of the units.
    private const int MinSites = 5;

    private const int Quarter = SiteSpacing.Count / 4;

    private const string CheckLengths =
        "Check that its lengths are in the units of the coordinates, which are metres for longitude and latitude";

    /// <summary>The warning, if there is cause for one.</summary>
    public static string? Of(KrigingSetup setup, CancellationToken cancellation)
    {
        if (setup.Data.Count < MinSites)
            return null;
        int inSight = 0,
            plausible = 0;
        foreach (SiteSpacing.Neighbours pair in SiteSpacing.Sampled(setup.Data.Sites, cancellation))
        {
            inSight += IsInSight(setup, pair.Distance) ? 1 : 0;
            plausible += IsPlausible(setup, pair, cancellation) ? 1 : 0;
            // Each pair takes a pass over all the sites.
            if (inSight >= Quarter && plausible >= Quarter)
                return null;
        }

        return inSight < Quarter
            ? "The model's range is far shorter than the distance between neighbouring sites, so the estimate is only the mean or the trend. "
                + $"{CheckLengths}."
            : "Neighbouring values differ far more than the model allows, so the uncertainty that it gives is far too small. "
                + $"{CheckLengths}, that its variance is that of the values after any transform, and whether it needs a nugget.";
    }

    /// <summary>A pure nugget has no range to be mistaken.</summary>
    private static bool IsInSight(KrigingSetup setup, double distance) =>
        setup.Model.Parts.Length == 0
        || setup.Model.Parts.Any(part =>
            distance * part.TableScale < ScalesOutOfSight || Math.Abs(part.Correlation(distance / part.Length)) >= LostCorrelation
        );

    /// <summary>A trend or a drift, whose coefficients are not yet known, could explain any difference.</summary>
    private static bool IsPlausible(KrigingSetup setup, SiteSpacing.Neighbours pair, CancellationToken cancellation)
    {
        if (setup.Basis.Terms > 1 || pair.Nearest == pair.Site)
            return true;
        PointSet both = setup.Data.Sites.Take([pair.Site, pair.Nearest], cancellation);
        Span<double> covariances = stackalloc double[4];
        setup.Model.CovarianceMatrix(both, both, covariances, cancellation);
        double variance = 2 * Math.Max(0, covariances[0] - covariances[1]) + setup.ErrorAt(pair.Site) + setup.ErrorAt(pair.Nearest);
        return Math.Abs(setup.Data.Observed[pair.Site] - setup.Data.Observed[pair.Nearest]) <= MaxDeviations * Math.Sqrt(variance);
    }
}
