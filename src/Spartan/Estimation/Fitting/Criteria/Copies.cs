using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Finds the rows that only repeat an earlier one. Taken as measurements, they would say that there is no noise, and drive the
/// nugget to 0 and the range with it. Dropping true replicates that happen to agree does the opposite, so chance is allowed for.
/// </summary>
internal sealed class Copies
{
    /// <summary>A flag, a tree of the sites, and their order in it.</summary>
    public const int BytesPerRow = 1 + KdTree.BytesPerPoint + sizeof(int);

    // Values agree if they differ by at most this share of the standard deviation about the trend.
    private const double Tolerance = 0.01;

    // Among more rows than this at one location, some agree by chance. They are then copies only if all agree.
    private const int MaxComparedInPairs = 8;

    // Values are coarse, as counts and classes are, if this share of unrelated rows have the same one.
    private const double CoarseShare = 0.05;
    private const int SampledPairs = 2000;

    // Coarse values that agree are replicates too, if the rows disagree at this share of the repeated locations.
    private const double ReplicatedShare = 0.2;

    // Two rows of the very same value are twins if every other site is this many times further from them than they are apart.
    private const double Isolation = 50;
    private const int SitesInPiece = 4096;

    private readonly Samples _samples;
    private readonly double _tolerance;
    private readonly CancellationToken _cancellation;

    public Copies(Samples samples, double deviation, CancellationToken cancellation) =>
        (_samples, _tolerance, _cancellation) = (samples, Tolerance * deviation, cancellation);

    /// <summary>Which rows are copies, given a number for each row's location.</summary>
    public bool[] Find(int[] location)
    {
        bool[] isCopy = new bool[_samples.Count];
        IEnumerable<List<int>> repeated = RepeatedRows.RowsByLocation(location, _cancellation).Where(rows => rows.Count > 1);
        if (!AreCoarse())
            MarkTwins(isCopy, location);
        else if (repeated.Select(rows => AllAgree(rows) ? 0.0 : 1).DefaultIfEmpty().Average() >= ReplicatedShare)
            return isCopy;

        foreach (List<int> rows in repeated.Where(rows => rows.Count <= MaxComparedInPairs || AllAgree(rows)))
        {
            for (int i = 1; i < rows.Count; i++)
                isCopy[rows[i]] = rows.Take(i).Any(earlier => !isCopy[earlier] && Agree(earlier, rows[i]));
        }

        return isCopy;
    }

    private bool Agree(int one, int other) => Math.Abs(_samples.Observed[one] - _samples.Observed[other]) <= _tolerance;

    private bool AllAgree(List<int> rows) => rows.All(row => Agree(row, rows[0]));

    private bool AreCoarse()
    {
        // In a small table, a row's own copy would be too many of the others.
        double apart = Math.Pow(_samples.Sites.Diagonal() / Isolation, 2);
        var random = new Random(Seed: 0);
        return Enumerable
                .Range(0, SampledPairs)
                .Select(_ => (One: random.Next(_samples.Count), Other: random.Next(_samples.Count)))
                .Count(pair =>
                    _samples.Sites.SquaredDistance(pair.One, pair.Other) > apart
                    && _samples.Observed[pair.One] == _samples.Observed[pair.Other]
                )
            > CoarseShare * SampledPairs;
    }

    /// <summary>
    /// A station that is listed twice, with its coordinates rounded differently, may be further apart than one location is wide.
    /// </summary>
    private void MarkTwins(bool[] isCopy, int[] location)
    {
        PointSet sites = _samples.Sites;
        var tree = new KdTree(sites, sites.Count, cancellation: _cancellation);
        int[] order = tree.SpatialOrder();
        Cores.ForRanges(
            sites.Count,
            SitesInPiece,
            (start, count) =>
            {
                var found = new Neighbours(3);
                double[] site = new double[sites.Dimension];
                foreach (int row in order.AsSpan(start, count))
                {
                    sites.GetPoint(row, site);
                    found.Reset(double.PositiveInfinity);
                    tree.Search(site, found);
                    isCopy[row] =
                        found.Nearest() is [_, int twin, int next]
                        && twin < row
                        && location[twin] != location[row]
                        && _samples.Observed[twin] == _samples.Observed[row]
                        && sites.SquaredDistance(row, next) > Isolation * Isolation * sites.SquaredDistance(row, twin);
                }
            },
            _cancellation
        );
    }
}
