using Spartan.Geometry;

namespace Spartan.Estimation;

/// <summary>Places to krige, with the drift covariates there.</summary>
internal sealed record KrigingTargets(Locations Places, double[][] Drift)
{
    public int Count => Places.Count;
}
