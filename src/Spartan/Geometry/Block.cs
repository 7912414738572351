using System.Numerics.Tensors;

namespace Spartan.Geometry;

/// <summary>Points that stand for a block, with weights that add up to 1, and the covariates at each if they vary.</summary>
internal sealed record BlockPoints(PointSet Points, double[] Weights, double[][] Drift)
{
    public int Count => Weights.Length;

    /// <summary>The field's estimate at each, where that is known better than the system that gives the block's variance knows it.</summary>
    public double[]? Estimates { get; init; }
}

/// <summary>What an area's lattice should follow.</summary>
/// <param name="Aspect">How many times longer a unit of x is than one of y, where the model works.</param>
/// <param name="Cells">A raster within each of whose cells the covariates are constant, if there is one.</param>
internal readonly record struct LatticeHint(double Aspect, Grid? Cells);

/// <summary>A cell or an area, in the coordinates that it was given in.</summary>
internal abstract class BlockShape(int dimension)
{
    public int Dimension => dimension;

    /// <summary>The fewest points that stand for it, and the most that may be asked for.</summary>
    public abstract (int Minimum, int Maximum) PointCounts { get; }

    /// <summary>What <see cref="Discretise"/> takes besides its answer.</summary>
    public virtual double WorkingBytes => 0;

    /// <summary>A length that is typical of it.</summary>
    public abstract double Size { get; }

    public abstract void GetCentre(Span<double> coordinates);

    /// <summary>
    /// About this many points and at most twice the maximum, one after another, and the extent that each stands for, in any unit.
    /// </summary>
    public abstract (double[] Coordinates, double[] Weights) Discretise(int count, LatticeHint hint, CancellationToken cancellation);
}

/// <summary>A shape, the way from its own coordinates to the model's, and any covariates that vary within it.</summary>
internal sealed record Block(BlockShape Shape)
{
    // The step, as a share of the shape's size, by which the map's slopes are taken.
    private const double SlopeStep = 1e-3;

    // A degree of longitude is nothing at a pole, but a lattice there must still be of some use.
    private const double MaxAspect = 100;

    // So many points give the centre well enough to choose a neighbourhood by.
    private const int PointsForCentre = 16;

    public CoordinateMap? Map { get; private init; }

    public int Dimension { get; private init; } = Shape.Dimension;

    public (int Count, CovariateSurface Surface, Grid? Cells)? Drift { get; init; }

    public Block Mapped(CoordinateMap next, int dimension) =>
        this with
        {
            Dimension = dimension,
            Map = Map is null
                ? next
                : (from, to) =>
                {
                    Span<double> between = stackalloc double[Dimension];
                    Map(from, between);
                    next(between, to);
                },
        };

    /// <summary>The centre of its mapped points. The map of its own centre may be far off, for an area in two parts at the date line.</summary>
    public void GetCentre(Span<double> coordinates)
    {
        BlockPoints points = (this with { Drift = null }).Discretise(PointsForCentre, CancellationToken.None);
        for (int axis = 0; axis < Dimension; axis++)
            coordinates[axis] = TensorPrimitives.Dot(points.Points.Axis(axis), points.Weights);
    }

    /// <summary>Its points in the model's coordinates; none if it has no covariates anywhere.</summary>
    public BlockPoints Discretise(int count, CancellationToken cancellation)
    {
        (double[] own, double[] weights) = Shape.Discretise(count, new LatticeHint(Aspect(), Drift?.Cells), cancellation);
        Span<double> Own(int i) => own.AsSpan(i * Shape.Dimension, Shape.Dimension);
        double[][] drift = [.. Enumerable.Range(0, Drift?.Count ?? 0).Select(_ => new double[weights.Length])];
        Span<double> covariates = stackalloc double[drift.Length];
        int kept = 0;
        for (int i = 0; i < weights.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (Drift?.Surface(Own(i), covariates) == false)
                continue;
            for (int column = 0; column < drift.Length; column++)
                drift[column][kept] = Require.Finite(covariates[column], "drift");
            Own(i).CopyTo(Own(kept));
            weights[kept++] = weights[i];
        }

        Array.Resize(ref weights, kept);
        var points = PointSet.Of(
            kept,
            Dimension,
            (i, point) =>
            {
                if (Map is null)
                    Own(i).CopyTo(point);
                else
                    weights[i] *= MapWithScales(Own(i), point).OfArea;
            },
            cancellation
        );
        TensorPrimitives.Divide(weights, TensorPrimitives.Sum<double>(weights), weights);
        return new BlockPoints(points, weights, drift);
    }

    private double Aspect()
    {
        if (Map is null || Shape is not AreaShape)
            return 1;
        Span<double> centre = stackalloc double[Shape.Dimension];
        Shape.GetCentre(centre);
        double aspect = MapWithScales(centre, stackalloc double[Dimension]).Aspect;
        return double.IsNaN(aspect) ? 1 : Math.Clamp(aspect, 1 / MaxAspect, MaxAspect);
    }

    /// <summary>Maps a point, and tells how the map scales areas and shapes there: a square degree is narrower towards a pole.</summary>
    private (double OfArea, double Aspect) MapWithScales(ReadOnlySpan<double> own, Span<double> mapped)
    {
        Map!(own, mapped);
        if (own.Length < 2)
            return (1, 1);
        Span<double> moved = stackalloc double[own.Length],
            slopes = stackalloc double[2 * Dimension];
        for (int axis = 0; axis < 2; axis++)
        {
            Span<double> slope = slopes.Slice(axis * Dimension, Dimension);
            own.CopyTo(moved);
            moved[axis] += SlopeStep * Shape.Size;
            Map(moved, slope);
            TensorPrimitives.Subtract(slope, mapped, slope);
        }

        ReadOnlySpan<double> alongX = slopes[..Dimension],
            alongY = slopes[Dimension..];
        double shear = TensorPrimitives.Dot(alongX, alongY),
            squaredX = TensorPrimitives.SumOfSquares(alongX),
            squaredY = TensorPrimitives.SumOfSquares(alongY);
        // The floor keeps the weights of a shape that is too small for its slopes to show.
        return (Math.Sqrt(Math.Max(1 / Locations.LargestLength, squaredX * squaredY - shear * shear)), Math.Sqrt(squaredX / squaredY));
    }
}
