using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>The targets followed by the data sites, for a field that is drawn at both as one list of places.</summary>
internal sealed unsafe class JoinedLocations(Locations targets, Locations sites) : Locations(targets.Count + sites.Count, targets.Dimension)
{
    public override void GetPoint(int index, Span<double> coordinates)
    {
        if (index < targets.Count)
            targets.GetPoint(index, coordinates);
        else
            sites.GetPoint(index - targets.Count, coordinates);
    }

    /// <summary>Deals realisations at all these places out to the targets and the sites.</summary>
    public void Separate(double* values, int realizations, double* atTargets, double* atSites, CancellationToken cancellation)
    {
        for (long r = 0; r < realizations; r++)
        {
            Bulk.Copy(values + r * Count, atTargets + r * targets.Count, targets.Count, cancellation);
            Bulk.Copy(values + r * Count + targets.Count, atSites + r * sites.Count, sites.Count, cancellation);
        }
    }
}
