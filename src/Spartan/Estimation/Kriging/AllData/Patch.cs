using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>A ball round some targets, under the model's anisotropy, and how well each group of data does as one datum from there.</summary>
/// <param name="model">The model.</param>
/// <param name="groups">The data.</param>
/// <param name="centre">The ball's centre.</param>
/// <param name="radius">Its radius.</param>
/// <param name="ownNode">The node of the data's tree whose data are the targets, if they are.</param>
internal sealed unsafe class Patch(CovarianceModel model, DataGroups groups, double[] centre, double radius, int? ownNode)
{
    // Tight clusters make the tree deep, so no fixed number of splits is sure to bring every group under this.
    private const double MaxAngle = 2;

    // As a share of the data's extent.
    private const double MinGap = 1e-12;

    // A group's edge matters from this correlation on, and its centre speaks for the edge only if it has this share of that.
    private const double MinCorrelation = 0.05,
        MinShareAtCentre = 0.25;

    private BallTree Tree => groups.Tree;

    public int PlacesWithin(int limit) => Tree.CountWithin(centre, radius, limit);

    /// <summary>
    /// A group's radius over its gap from the ball, under the part that makes this largest. Of the groups that reach into the ball, the
    /// largest has the largest angle.
    /// </summary>
    public double Angle(int group)
    {
        double Of(double size, double distance) => size / Math.Max(distance - size, MinGap * Tree.Radius(Tree.Root) + double.Epsilon);
        double angle = Of(Tree.Radius(group), Tree.DistanceTo(group, centre) - radius);
        foreach ((_, Metric metric, double stretch) in groups.Parts)
        {
            if (metric != Metric.Identity)
                angle = Math.Max(angle, Of(stretch * Tree.Radius(group), Distance(group, metric, stretch)));
        }

        return angle;
    }

    /// <summary>Whether a group is so poor a datum that even its kriging weight says nothing of how much it matters.</summary>
    public bool MustSplit(int group)
    {
        if (Angle(group) > MaxAngle || (ownNode is int own && Tree.Overlap(group, own)))
            return true;
        foreach ((RadialModel part, Metric metric, double stretch) in groups.Parts)
        {
            double distance = Distance(group, metric, stretch);
            (double atEdge, double atCentre) = Covariances(part, distance - stretch * Tree.Radius(group), distance);
            if (Math.Abs(atEdge) > MinCorrelation * model.Variance && Math.Abs(atCentre) < MinShareAtCentre * Math.Abs(atEdge))
                return true;
        }

        return false;
    }

    /// <summary>
    /// What a group hides, as a standard deviation. That is how far the field at its edge is from that at its centre; or, if it is more,
    /// what the slope across it tells of the field in the ball, which in a smooth field even a tight cluster can measure.
    /// </summary>
    public double Coarseness(int group)
    {
        (double semivariance, double varianceOfSlope, double slope, double covariance) = (0, 4 / Tree.Weight(group), 0, 0);
        foreach ((RadialModel part, Metric metric, double stretch) in groups.Parts)
        {
            double size = stretch * Tree.Radius(group),
                distance = Math.Max(size, Distance(group, metric, stretch));
            (double toEdge, double across) = Covariances(part, size, 2 * size);
            (double ofNearEdge, double ofFarEdge) = Covariances(part, distance - size, distance + size);
            semivariance += Math.Max(0, part.Variance - toEdge);
            varianceOfSlope += 2 * Math.Max(0, part.Variance - across);
            (slope, covariance) = (slope + Math.Abs(ofNearEdge - ofFarEdge), covariance + Math.Abs(ofNearEdge + ofFarEdge) / 2);
        }

        // This is multiplied by the group's weight. That is its correlation times the share that nearer data leave, and only the share applies.
        double correlation = Math.Max(MinCorrelation, covariance / model.Sill);
        return Math.Max(Math.Sqrt(semivariance), slope / Math.Sqrt(varianceOfSlope) / correlation);
    }

    private static (double, double) Covariances(RadialModel part, double one, double other)
    {
        double* values = stackalloc double[] { Math.Max(0, one) * part.TableScale, Math.Max(0, other) * part.TableScale };
        part.Table.Evaluate(values, 2);
        return (part.Variance * values[0], part.Variance * values[1]);
    }

    /// <summary>The least distance from a group's centre to the ball, under a part's metric.</summary>
    private double Distance(int group, Metric metric, double stretch)
    {
        if (metric == Metric.Identity)
            return Tree.DistanceTo(group, centre) - radius;
        Span<double> lag = stackalloc double[centre.Length];
        TensorPrimitives.Subtract(Tree.Centre(group), centre, lag);
        metric.Apply(lag);
        return TensorPrimitives.Norm<double>(lag) - stretch * radius;
    }
}
