using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>
/// A search for Vecchia's neighbours in a model's metric. By plain distance a row's neighbours in layered ground are all in its own
/// drill hole, and say nothing about the layers.
/// </summary>
internal sealed class NeighbourMetric(PointSet sites, Metric metric, CancellationToken cancellation)
{
    // Up to this distortion a model takes its neighbours by plain distance. Nearly isotropic models then share them with isotropic
    // ones, so their likelihoods differ by the anisotropy and not by the approximation.
    private const double MaxPlain = 1.25;

    // Up to this distortion, neighbours that were found for one model serve to search near another.
    private const double MaxNear = 1.6;

    public Metric Metric => metric;

    public EarlierNeighbours Earlier { get; } = new(metric == Metric.Identity ? sites : metric.Apply(sites, cancellation), cancellation);

    public static double Bytes(PointSet sites) => sites.Count * (EarlierNeighbours.BytesPerPoint + 8.0 * sites.Dimension);

    /// <summary>The metric in which a model that has this one takes its neighbours.</summary>
    public static Metric For(Metric own) => own.DistortionOf(Metric.Identity) > MaxPlain ? own : Metric.Identity;

    public static bool IsNear(Metric one, Metric other) => one == other || one.DistortionOf(other) <= MaxNear;
}
