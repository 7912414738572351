using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The sum over many sources of a weight times the covariance, at each of many targets, in time and memory about in proportion to
/// their number. It is the fast multipole method with Chebyshev interpolation in place of expansions (Fong and Darve 2009), on trees
/// that follow the points, so it serves any model and any layout in 1 to 3 dimensions. A band-limited part may take a
/// <see cref="LatticeSum"/> instead. Each covariance is right to a few times the accuracy asked for. What that does to a sum depends on
/// the weights, so <see cref="LargestError"/> measures it.
/// </summary>
internal sealed unsafe class FastSum
{
    /// <summary>The correlations' own tables are not much better than this.</summary>
    public const double FinestAccuracy = 1e-13;

    /// <summary>The largest error among all the targets is under this many times that among a hundred checked ones. Empirical.</summary>
    public const double UncheckedMargin = 4;

    // Between boxes with one other between them, each further node along an axis gains about this many digits.
    private const double DigitsPerNode = 0.7;

    // A tree seldom costs less than this for each point, so it is not even planned if a lattice does.
    private const double CheapCostPerPoint = 2e4;

    // By dimension. Beyond these, splitting the boxes is the cheaper way to more digits.
    private static readonly int[] MaxOrders = [BoxNodes.MaxOrder, BoxNodes.MaxOrder, 9];

    private readonly CovarianceModel _model;
    private readonly PointSet _sources,
        _targets;
    private readonly bool _withNugget;
    private readonly List<IPartSum> _parts = [];

    /// <param name="model">The model.</param>
    /// <param name="sources">The places that have weights.</param>
    /// <param name="targets">Where to sum. If they are the very same object, one tree serves both.</param>
    /// <param name="withNugget">Whether a target gets the nugget from a source at its own place.</param>
    /// <param name="accuracy">The error allowed in each correlation.</param>
    /// <param name="cancellation">Stops the work.</param>
    public FastSum(
        CovarianceModel model,
        PointSet sources,
        PointSet targets,
        bool withNugget,
        double accuracy,
        CancellationToken cancellation
    )
    {
        (_model, _sources, _targets, _withNugget) = (model, sources, targets, withNugget);
        var nodes = new BoxNodes(
            model.Dimension,
            Math.Clamp((int)Math.Ceiling(-Math.Log10(accuracy) / DigitsPerNode) - 1, 5, MaxOrders[model.Dimension - 1])
        );
        double nugget = withNugget ? model.Nugget : 0;
        TreeSum ByTree(RadialModel part) => new(part, nugget, sources, targets, nodes, accuracy, cancellation);
        foreach (RadialModel part in model.Parts)
        {
            LatticeSum? lattice = LatticeSum.Suits(part) ? LatticeSum.TryCreate(part, sources, targets, accuracy, cancellation) : null;
            TreeSum? tree = lattice?.Cost <= CheapCostPerPoint * ((double)sources.Count + targets.Count) ? null : ByTree(part);
            _parts.Add(tree is null || lattice?.Cost < tree.Cost ? lattice! : tree);
            // The first tree carries the nugget, since it meets the points that coincide.
            nugget = _parts[^1] == tree ? 0 : nugget;
        }

        // With no tree, the nugget is carried by a part whose correlation is gone at once, and whose variance is lost in rounding.
        if (nugget > 0)
            _parts.Add(ByTree(new ExponentialModel(1e-20 * nugget, range: 1e-100, model.Dimension)));
    }

    /// <inheritdoc cref="IPartSum.Cost"/>
    public double Cost => _parts.Sum(part => part.Cost);

    /// <summary>What this one holds.</summary>
    public double HeldBytes =>
        _parts.Sum(part => part.PlanBytes + PartBytes(_model, _sources.Count + (_targets == _sources ? 0.0 : _targets.Count)));

    /// <summary>The most that one holds, for so many sources and other targets together.</summary>
    public static double Bytes(CovarianceModel model, double points) =>
        (model.Parts.Length + (model.Parts.All(LatticeSum.Suits) ? 1 : 0)) * (BoxPairs.MaxListBytes(points) + PartBytes(model, points));

    /// <summary>What making one, or a sum, takes besides.</summary>
    public static double WorkingBytes(CovarianceModel model, double points) =>
        (model.Parts.Any(LatticeSum.Suits) ? LatticeSum.MaxWorkingBytes(points) : BoxPairs.MaxNodeBytes(points))
        + sizeof(double) * points
        + MatrixBytes(model)
        + Cores.Count * (NearField.Bytes + Transfer.BytesPerCore(LargestNodes(model)));

    public void Apply(double[] weights, double[] sums, CancellationToken cancellation)
    {
        Array.Clear(sums);
        foreach (IPartSum part in _parts)
            part.AddTo(weights, sums, cancellation);
    }

    /// <summary>The largest difference between fast sums and true ones, among so many of the targets, each summed pair by pair.</summary>
    public double LargestError(double[] weights, double[] sums, int checks, CancellationToken cancellation)
    {
        const int SourcesAtOnce = 2048;
        double[] errors = new double[Math.Min(checks, sums.Length)];
        Cores.For(
            errors.Length,
            check =>
            {
                // The golden ratio keeps the sample from falling in one column of a grid.
                int target = errors.Length == sums.Length ? check : (int)(check * MathNet.Numerics.Constants.GoldenRatio % 1 * sums.Length);
                Span<double> point = stackalloc double[_model.Dimension];
                _targets.GetPoint(target, point);
                double* covariances = stackalloc double[SourcesAtOnce];
                double sum = 0;
                for (int first = 0; first < weights.Length; first += SourcesAtOnce)
                {
                    int count = Math.Min(SourcesAtOnce, weights.Length - first);
                    CovarianceKernel.ToPoints(_model, point, _sources, first, count, covariances, _withNugget);
                    sum += TensorPrimitives.Dot(new ReadOnlySpan<double>(covariances, count), weights.AsSpan(first, count));
                }

                errors[check] = Math.Abs(sum - sums[target]);
            },
            cancellation
        );
        return errors.Max();
    }

    /// <summary>What each part holds besides its pairs of boxes.</summary>
    private static double PartBytes(CovarianceModel model, double points) =>
        points * MortonOrder.BytesPerPoint(model.Dimension) + 2 * MatrixBytes(model);

    private static BoxNodes LargestNodes(CovarianceModel model) => new(model.Dimension, MaxOrders[model.Dimension - 1]);

    private static double MatrixBytes(CovarianceModel model) => sizeof(double) * Math.Pow(LargestNodes(model).Stride, 2);
}
