using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>The field of a pure nugget, which is exact and the same by every method.</summary>
internal sealed unsafe class NuggetPlan(double nugget, Locations places, double? covarianceError) : FieldPlan(places.Count, covarianceError)
{
    // With no length to compare them with, coordinates are told apart however small they are.
    private const int FinestExponent = -1000;

    public override string Construction => "noise";

    internal override void Draw(long seed, long first, int realizations, double* fields, CancellationToken cancellation)
    {
        Bulk.Clear(fields, (long)realizations * Count, cancellation);
        for (int i = 0; i < realizations; i++)
        {
            PlaceNoise.AddTo(
                fields + (long)i * Count,
                places,
                new PhiloxNoise(seed, first + i),
                Math.Sqrt(nugget),
                FinestExponent,
                cancellation
            );
        }
    }
}
