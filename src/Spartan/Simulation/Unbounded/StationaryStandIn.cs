using System.Numerics.Tensors;
using MathNet.Numerics;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A stationary model that, with a random plane added, has an unbounded model's semivariogram over a window; the idea is Stein's (2002).
/// Each power model becomes a Matérn model with ν = α/2 and a range far beyond the window. With h the lag over that range, its
/// semivariogram is c·h^α − h²/(4 − 4ν), to within 0.3·h² of the first term. The plane gives back the second term.
/// </summary>
internal sealed unsafe class StationaryStandIn
{
    private const double RemainderFactor = 0.3;

    // The share of a tolerance that is left to that remainder.
    private const double RemainderShare = 1.0 / 3;

    // For waves, the range in diameters of the data: the remainder is then under 1% out to ten of them.
    private const double WavesRange = 64;

    // The least that the Matérn family allows.
    private const double MinAlpha = 0.002;

    // For each power model, the standard deviation of its plane's slope along each axis of its anisotropy.
    private readonly List<(Metric Metric, double Deviation)> _planes = [];
    private readonly double[] _origin;
    private readonly double _largestSemivariance,
        _remainder;

    /// <param name="model">The unbounded model.</param>
    /// <param name="lagOverRange">The window's diameter, over the range of the Matérn models; or 0 for <see cref="Exact"/>.</param>
    /// <param name="window">The places in the window.</param>
    /// <param name="cancellation">Stops the work.</param>
    private StationaryStandIn(CovarianceModel model, double lagOverRange, Locations[] window, CancellationToken cancellation)
    {
        window[0].GetPoint(0, _origin = new double[model.Dimension]);
        Dictionary<PowerModel, double[]> longest = model
            .Parts.OfType<PowerModel>()
            .Distinct()
            .ToDictionary(power => power, power => LongestLag(power.Metric, window, cancellation));
        double[] semivariances = new double[longest.Count];
        model.EvaluateVectors(
            Quantity.Semivariogram,
            new PointSet([.. longest.Values.SelectMany(lag => lag)], model.Dimension),
            semivariances,
            cancellation
        );
        (_largestSemivariance, double remainder) = (semivariances.Max(), 0);
        Model = model.With(power =>
        {
            // No two places are further apart than twice the furthest is from the first.
            double[] lag = [.. longest[power]];
            power.Metric.Apply(lag);
            double diameter = 2 * TensorPrimitives.Norm<double>(lag);
            if (lagOverRange == 0)
                return power.Within(diameter);
            if (power.Alpha < MinAlpha)
                throw new NotComputableException(Invariant($"Fields of a power model need an alpha of {MinAlpha} or more."));
            double range = (diameter > 0 ? diameter : power.Length) / lagOverRange,
                nu = power.Alpha / 2,
                variance = power.SemivarianceAt(range) * Math.Pow(4, nu) * SpecialFunctions.Gamma(1 + nu) / SpecialFunctions.Gamma(1 - nu);
            _planes.Add((power.Metric, Math.Sqrt(variance / (2 * (1 - nu))) / range));
            remainder += RemainderFactor * lagOverRange * lagOverRange * power.SemivarianceAt(diameter);
            return new MaternModel(
                Require.Representable(variance, "The field's variance"),
                range,
                nu,
                power.Dimension,
                nugget: 0,
                power.Anisotropy
            );
        });
        _remainder = remainder;
    }

    public CovarianceModel Model { get; }

    public bool HasPlanes => _planes.Count > 0;

    /// <summary>
    /// The stand-in for a certified field. A lag can be twice that from the first place, and have four times its semivariance.
    /// </summary>
    public static StationaryStandIn Certified(CovarianceModel model, double tolerance, Locations[] window, CancellationToken cancellation)
    {
        double growth = model.Parts.OfType<PowerModel>().Sum(power => Math.Pow(2, power.Alpha));
        return new(model, Math.Sqrt(RemainderShare * tolerance / RemainderFactor / growth), window, cancellation);
    }

    /// <summary>
    /// A stand-in with no plane and no remainder. It is a covariance in the window only, so only its matrix can be drawn from.
    /// </summary>
    public static StationaryStandIn Exact(CovarianceModel model, Locations window, CancellationToken cancellation) =>
        new(model, lagOverRange: 0, [window], cancellation);

    /// <summary>The stand-in for waves that honour some data. It depends on those alone, so that windows join.</summary>
    public static StationaryStandIn AroundData(CovarianceModel model, PointSet sites, CancellationToken cancellation) =>
        new(model, 1 / WavesRange, [sites], cancellation);

    public static NotComputableException OnlyCertified(string method) =>
        new($"A power model has no stationary field, so it has no {method}. Use method certified.");

    /// <summary>
    /// The tolerance of a part's covariance, which is half that of its semivariogram, that keeps the whole within a tolerance.
    /// </summary>
    public double ToleranceOf(RadialModel part, double tolerance) =>
        _largestSemivariance == 0
            ? 1
            : Math.Min(1, (1 - RemainderShare) * tolerance * _largestSemivariance / (2 * Model.Parts.Length * part.Variance));

    /// <summary>The semivariogram's error as a share of its largest value in the window, given the stand-in's covariance error.</summary>
    public double ErrorOf(double covarianceError) =>
        _largestSemivariance == 0 ? 0 : (2 * covarianceError * Model.Variance + _remainder) / _largestSemivariance;

    /// <summary>Plans with the stand-in. The planner's refusals are in its terms, which would mean nothing to the user.</summary>
    public static T Plan<T>(double tolerance, Func<T> plan)
    {
        try
        {
            return plan();
        }
        catch (NotComputableException)
        {
            throw new NotComputableException(
                Invariant($"A tolerance of {tolerance:G3} is out of reach within the memory and time allowed. ")
                    + "On a large grid, a power model reaches about 1e-5. Ask for a larger tolerance, or for a smaller grid."
            );
        }
    }

    /// <summary>Adds one realisation's planes to a field.</summary>
    public void AddPlanes(Noise noise, Locations places, double* field, CancellationToken cancellation)
    {
        const int PlacesPerPiece = 1 << 14;
        int dimension = _origin.Length;
        double[] gradient = new double[dimension];
        foreach ((int number, (Metric metric, double deviation)) in _planes.Index())
        {
            double[] slopes = new double[dimension];
            fixed (double* values = slopes)
                noise.AddTo(values, dimension, NoiseStreams.FirstPlane + number, deviation, cancellation);
            metric.ToRealWavevector(slopes);
            TensorPrimitives.Add<double>(gradient, slopes, gradient);
        }

        void AddTo(int first, int count)
        {
            Span<double> point = stackalloc double[dimension];
            for (int i = first; i < first + count; i++)
            {
                places.GetPoint(i, point);
                for (int axis = 0; axis < dimension; axis++)
                    field[i] += gradient[axis] * (point[axis] - _origin[axis]);
            }
        }

        Cores.ForRanges(places.Count, PlacesPerPiece, AddTo, cancellation);
    }

    /// <summary>The longest lag from the first place, under a metric. On a grid that is to a corner.</summary>
    private double[] LongestLag(Metric metric, Locations[] window, CancellationToken cancellation)
    {
        (double[] longest, double[] lag, double[] scaled, double largest) = (
            new double[_origin.Length],
            new double[_origin.Length],
            new double[_origin.Length],
            0
        );
        foreach (Locations places in window.Select(places => places is Grid grid ? CornersOf(grid) : places))
        {
            for (int i = 0; i < places.Count; i++)
            {
                cancellation.Poll(i);
                places.GetPoint(i, lag);
                TensorPrimitives.Subtract<double>(lag, _origin, lag);
                lag.CopyTo(scaled, 0);
                metric.Apply(scaled);
                if (TensorPrimitives.SumOfSquares<double>(scaled) is var squares && squares > largest)
                    (largest, longest) = (squares, [.. lag]);
            }
        }

        return longest;
    }

    private static PointSet CornersOf(Grid grid) => PointSet.Of(1 << grid.Dimension, grid.Dimension, (corner, point) =>
        {
            for (int axis = 0; axis < point.Length; axis++)
                point[axis] = grid.Centre(axis, (corner >> axis & 1) * (grid.Cells(axis) - 1));
        });
}
