using MathNet.Numerics.LinearAlgebra;
using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>
/// Notices a model that is in other units than its data, such as a range in kilometres for coordinates in metres. It judges from a few
/// sites or targets. Each takes a pass over the data, so a check stops as soon as enough of them have cleared the model.
/// </summary>
internal static class UnitDoubts
{
    // A site is out of the model's sight if it is so many of the model's scales away, and its correlation is below this.
    private const double ScalesOutOfSight = 10,
        LostCorrelation = 0.1;

    // Half of the differences are beyond this many standard deviations once the model's are six times too small. Under a very smooth
    // model they all follow one slope, so it must also be rare for a single difference.
    private const double MaxDeviations = 4;

    // With fewer sites, their spacing says nothing of the units.
    private const int MinSites = 5;

    private const int Sampled = SiteSpacing.Count;

    // The sampled sites that must see a neighbour, the pairs that must be plausible, and the targets that must see a site.
    private const int SitesInSight = Sampled / 4,
        PlausiblePairs = Sampled / 2,
        TargetsInSight = 2;

    private const string CheckLengths =
        "Unless the model was fitted to these data, check that its lengths are in the units of the coordinates, "
        + "which are metres for longitude and latitude";

    /// <summary>The warning that pairs of neighbouring sites give cause for, if any.</summary>
    public static string? OfSites(KrigingSetup setup, CancellationToken cancellation)
    {
        if (setup.Data.Count < MinSites)
            return null;
        int inSight = 0;
        List<double[]> differences = [];
        foreach (SiteSpacing.Pair pair in SiteSpacing.Sampled(setup.Data.Sites, cancellation))
        {
            inSight += IsInSight(setup.Model, pair.Distance) ? 1 : 0;
            differences.Add(StandardisedDifferences(setup, pair, cancellation));
            if (inSight >= SitesInSight && ArePlausible(differences.Select(row => row[^1])))
                return null;
        }

        if (inSight < SitesInSight)
        {
            return "The model's range is far shorter than the distance between neighbouring sites, so the estimate is only the mean or the "
                + $"trend. {CheckLengths}.";
        }

        return ArePlausible(LessTrend(differences))
            ? null
            : "Neighbouring values differ far more than the model allows, so the uncertainty that it gives is far too small. "
                + $"{CheckLengths}, that its variance is that of the values after any transform, and whether it needs a larger nugget.";
    }

    /// <summary>
    /// Sites along lines or down holes see each other even under a range that is far too short, and then only the targets show it.
    /// Those outside the data's box are not counted, as they may rightly be far from every site.
    /// </summary>
    public static string[] OfTargets(KrigingSetup setup, Locations targets, CancellationToken cancellation)
    {
        if (setup.Data.Count < MinSites || setup.HasDoubtfulUnits || targets.Count < Sampled || targets.AreBlocks)
            return [];
        PointSet sites = setup.Data.Sites;
        (double Minimum, double Maximum)[] box = [.. Enumerable.Range(0, sites.Dimension).Select(sites.Bounds)];
        double[] target = new double[sites.Dimension];
        int inBox = 0,
            inSight = 0;
        for (int i = 0; i < Sampled && inSight < TargetsInSight; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            // An even stride through a grid could pick one column of it, which steps of the golden ratio never do.
            targets.GetPoint((int)(i * (Math.Sqrt(5) - 1) / 2 % 1 * targets.Count), target);
            if (!box.Zip(target, (side, at) => side.Minimum <= at && at <= side.Maximum).All(isWithin => isWithin))
                continue;
            inBox++;
            inSight += IsInSight(setup.Model, DistanceToNearest(sites, target)) ? 1 : 0;
        }

        return inSight >= TargetsInSight || inBox < Sampled / 2
            ? []
            :
            [
                "Nearly all of the targets among the data are far beyond the model's range from every site, so their estimate is "
                    + $"only the mean or the trend. {CheckLengths}.",
            ];
    }

    /// <summary>A pure nugget has no range to be mistaken.</summary>
    private static bool IsInSight(CovarianceModel model, double distance) =>
        model.Parts.Length == 0
        || model.Parts.Any(part =>
            distance * part.TableScale < ScalesOutOfSight || Math.Abs(part.Correlation(distance / part.Length)) >= LostCorrelation
        );

    private static double DistanceToNearest(PointSet sites, double[] target)
    {
        double least = double.PositiveInfinity;
        for (int site = 0; site < sites.Count; site++)
        {
            double squared = 0;
            for (int axis = 0; axis < target.Length; axis++)
                squared += (sites.Axis(axis)[site] - target[axis]) * (sites.Axis(axis)[site] - target[axis]);
            least = Math.Min(least, squared);
        }

        return Math.Sqrt(least);
    }

    private static bool ArePlausible(IEnumerable<double> differences) =>
        differences.Count(difference => Math.Abs(difference) <= MaxDeviations) >= PlausiblePairs;

    /// <summary>
    /// How a pair differs in each term of the trend and then in its value, over the standard deviation that the model gives that
    /// difference. A pair so close that this is lost in rounding says nothing, and gives zeros.
    /// </summary>
    private static double[] StandardisedDifferences(KrigingSetup setup, SiteSpacing.Pair pair, CancellationToken cancellation)
    {
        PointSet both = setup.Data.Sites.Take([pair.Site, pair.Nearest], cancellation);
        Span<double> covariances = stackalloc double[4];
        setup.Model.CovarianceMatrix(both, both, covariances, cancellation);
        double variance = 2 * (covariances[0] - covariances[1]) + setup.ErrorAt(pair.Site) + setup.ErrorAt(pair.Nearest);
        double[] one = new double[setup.Basis.Terms + 1],
            other = new double[one.Length];
        setup.Basis.WriteRow(setup.Data, pair.Site, one);
        setup.Basis.WriteRow(setup.Data, pair.Nearest, other);
        return [.. one.Zip(other, (first, second) => variance > 0 ? (first - second) / Math.Sqrt(variance) : 0)];
    }

    /// <summary>What is left of the values' differences once the trend is fitted to them by least squares.</summary>
    private static double[] LessTrend(List<double[]> differences)
    {
        Matrix<double> rows = Matrix<double>.Build.DenseOfRowArrays(differences);
        Vector<double> values = rows.Column(rows.ColumnCount - 1);
        if (rows.ColumnCount == 1)
            return [.. values];
        Matrix<double> terms = rows.RemoveColumn(rows.ColumnCount - 1);
        return [.. values - terms * (terms.PseudoInverse() * values)];
    }
}
