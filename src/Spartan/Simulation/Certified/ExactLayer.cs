using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// A draw through the Cholesky factor of the whole covariance matrix. A smooth model's matrix is singular to rounding, so a little
/// is added to its diagonal, and that is reported as the error. Repeated points share one value.
/// </summary>
internal sealed unsafe class ExactLayer : FieldLayer
{
    public const int MaxPoints = 10_000;

    private readonly Cholesky _factor;
    private readonly int[] _location;

    public ExactLayer(CovarianceModel model, Locations places, CancellationToken cancellation)
    {
        PointSet points = PointSet.Of(places);
        (int[] first, _location) = points.Distinct();
        PointSet distinct = points.Take(first);
        _factor = new Cholesky(distinct.Count);
        // Rounding of 1e-15 in each covariance can move an eigenvalue by the number of points times that.
        Shift = 4e-15 * Math.Max(25, distinct.Count) * model.Variance;
        while (!_factor.TryFactor(model, distinct, Shift, pivotFloor: 0, cancellation))
        {
            Shift *= 100;
            if (!(Shift > 0 && Shift < 1e-5 * model.Variance))
                throw new NotComputableException("The covariance matrix of the points cannot be factored. Add a nugget.");
        }
    }

    /// <summary>What was added to the diagonal.</summary>
    public double Shift { get; }

    public override double WorkBytes => 16.0 * _factor.Size;

    public static LayeredPlan Plan(
        CovarianceModel model,
        Locations places,
        double tolerance,
        MemoryBudget memory,
        CancellationToken cancellation
    )
    {
        if (places.Count > MaxPoints)
        {
            throw new LimitExceededException(
                "maxExactPoints",
                Invariant(
                    $"There are {places.Count} points to draw exactly, and maxExactPoints is {MaxPoints}. Use method waves, or a grid."
                )
            );
        }

        memory.Reserve(Cholesky.Bytes(places.Count) + 24.0 * places.Count * places.Dimension, "Drawing the points exactly");
        var layer = new ExactLayer(model, places, cancellation);
        double error = layer.Shift / model.Variance + CertifiedPlanner.RoundingOf(model);
        return error <= tolerance
            ? new LayeredPlan(places.Count, error, "exact", [layer], 0)
            : throw CertifiedPlanner.OutOfReach(tolerance, error);
    }

    public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
    {
        int blocks = (int)Noise.BlocksFor(_factor.Size);
        using var normals = new Scratch(blocks * Noise.BlockSize);
        using Scratch values = Scratch.Zeroed(_factor.Size);
        noise.Fill(stream, 0, blocks, normals.Pointer);
        _factor.MultiplyAdd(normals.Pointer, values.Pointer);
        for (int i = 0; i < _location.Length; i++)
            field[i] = (add ? field[i] : 0) + values.Pointer[_location[i]];
    }
}
