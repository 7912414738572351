using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Simulation;

/// <summary>
/// A draw through the Cholesky factor of the whole covariance matrix (Davis, 1987). A smooth model's matrix is singular to rounding,
/// so a little is added to its diagonal, and that is reported as the error. Repeated points share one value.
/// </summary>
internal sealed unsafe class ExactTerm : FieldTerm
{
    /// <summary>The factor of this many points takes 800 MB.</summary>
    public const int MaxPoints = 10_000;

    // Rounding of 1e-15 in each covariance can move an eigenvalue by the number of points times that. The first shift is four times
    // as much, and no less than for 25 points. All shifts are shares of the variance.
    private const double ShiftPerPoint = 4e-15;
    private const int MinPointsForShift = 25;

    // Each failure costs a factorisation, so the shift grows fast. A matrix that needs the largest is at fault, not its rounding.
    private const double ShiftGrowth = 100,
        MaxShift = 1e-5;

    private readonly Cholesky _factor;
    private readonly int[] _location;

    public ExactTerm(CovarianceModel model, Locations places, CancellationToken cancellation)
    {
        PointSet points = PointSet.Of(places, cancellation);
        (int[] first, _location) = Repeats.Find(points, cancellation);
        PointSet distinct = points.Take(first, cancellation);
        _factor = new Cholesky(distinct.Count);
        Shift = ShiftPerPoint * Math.Max(MinPointsForShift, distinct.Count) * model.Variance;
        while (!_factor.TryFactor(model, distinct, Shift, pivotFloor: 0, cancellation))
        {
            Shift *= ShiftGrowth;
            if (!(Shift > 0 && Shift < MaxShift * model.Variance))
                throw new NotComputableException("The covariance matrix of the points cannot be factored. Add a nugget.");
        }
    }

    /// <summary>What was added to the diagonal.</summary>
    public double Shift { get; }

    public override double WorkBytes => 16.0 * _factor.Size;

    public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
    {
        int blocks = (int)Noise.BlocksFor(_factor.Size);
        using var normals = new Scratch(blocks * Noise.BlockSize);
        noise.Fill(stream, 0, blocks, normals.Pointer);
        using Scratch values = Scratch.Zeroed(_factor.Size);
        // The product reads the factor once, which for the most points is 400 MB.
        cancellation.ThrowIfCancellationRequested();
        _factor.MultiplyAdd(normals.Pointer, values.Pointer);
        for (int i = 0; i < _location.Length; i++)
            field[i] = (add ? field[i] : 0) + values.Pointer[_location[i]];
    }
}
