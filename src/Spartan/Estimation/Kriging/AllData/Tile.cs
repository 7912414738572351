using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A ball round some targets, under the model's anisotropy, and how well each group of data does as one datum from there.</summary>
/// <param name="model">The model.</param>
/// <param name="groups">The data's tree.</param>
/// <param name="centre">The ball's centre.</param>
/// <param name="radius">Its radius.</param>
/// <param name="ownNode">The node of the data's tree whose data are the targets, if they are.</param>
internal sealed unsafe class Tile(CovarianceModel model, BallTree groups, double[] centre, double radius, int? ownNode)
{
    // Tight clusters make the tree deep, so no fixed number of splits is sure to bring every group under this.
    private const double MaxAngle = 2;

    // As a share of the data's extent.
    private const double MinGap = 1e-12;

    // A group's edge matters from this correlation on, and its centre speaks for the edge only if it has this share of that.
    private const double MinCorrelation = 0.05,
        MinShareAtCentre = 0.25;

    public int PlacesWithin(int limit) => groups.CountWithin(centre, radius, limit);

    /// <summary>A group's radius over its gap from the ball. Of those that reach into the ball, the largest has the largest angle.</summary>
    public double Angle(int group) =>
        groups.Radius(group) / Math.Max(Distance(group) - groups.Radius(group), MinGap * groups.Radius(groups.Root) + double.Epsilon);

    /// <summary>Whether a group is so poor a datum that even its kriging weight says nothing of how much it matters.</summary>
    public bool MustSplit(int group)
    {
        if (Angle(group) > MaxAngle || (ownNode is int own && groups.Overlap(group, own)))
            return true;
        (double atEdge, double atCentre) = Covariances(Distance(group) - groups.Radius(group), Distance(group));
        return Math.Abs(atEdge) > MinCorrelation * model.Variance && Math.Abs(atCentre) < MinShareAtCentre * Math.Abs(atEdge);
    }

    /// <summary>
    /// What a group hides, as a standard deviation. That is how far the field at its edge is from that at its centre; or, if it is more,
    /// what the slope across it tells of the field in the ball, which in a smooth field even a tight cluster can measure.
    /// </summary>
    public double Coarseness(int group)
    {
        double size = groups.Radius(group),
            distance = Math.Max(size, Distance(group));
        (double toEdge, double across) = Covariances(size, 2 * size);
        (double ofNearEdge, double ofFarEdge) = Covariances(distance - size, distance + size);
        double varianceOfSlope = 2 * Math.Max(0, model.Variance - across) + 4 / groups.Weight(group);
        // This is multiplied by the group's weight. That is its correlation times the share that nearer data leave, and only the share applies.
        double correlation = Math.Max(MinCorrelation, Math.Abs(ofNearEdge + ofFarEdge) / 2 / model.Sill);
        return Math.Max(
            Math.Sqrt(Math.Max(0, model.Variance - toEdge)),
            Math.Abs(ofNearEdge - ofFarEdge) / Math.Sqrt(varianceOfSlope) / correlation
        );
    }

    private double Distance(int group) => groups.DistanceTo(group, centre) - radius;

    /// <summary>Without the nugget.</summary>
    private (double, double) Covariances(double one, double other)
    {
        double* lags = stackalloc double[] { one, other },
            covariances = stackalloc double[2];
        CovarianceKernel.AtDistances(model, lags, 2, covariances);
        return (Math.Min(covariances[0], model.Variance), Math.Min(covariances[1], model.Variance));
    }
}
