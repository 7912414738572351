using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Means over blocks from all the data. A batch of blocks is cut into points, whose estimates come from one fast sum. A block's variance
/// comes from its patch's system, unless it holds too many data for one: it then has a solve of its own.
/// </summary>
internal sealed unsafe class FastBlocks
{
    // A patch's system must have the data in and just round a block one by one, and room to spare for the others.
    private const int MaxDataInPatch = PatchSystem.MaxSize / 3;

    private const int BlocksAtOnce = 64;

    // A large block's variance is a small difference of its covariances, which must have this many digits.
    private const double BlockAccuracy = 1e-10;

    private readonly KrigingSetup _setup;
    private readonly IDualSolver _solver;
    private readonly FastEstimates _estimates;
    private readonly DataGroups _groups;
    private readonly BlockMeans _means;
    private readonly DataTransform? _transform;
    private readonly double* _estimate,
        _variance;

    public FastBlocks(
        KrigingSetup setup,
        IDualSolver solver,
        FastEstimates estimates,
        DataGroups groups,
        BlockMeans means,
        DataTransform? transform,
        double* estimate,
        double* variance,
        MemoryBudget memory
    )
    {
        (_setup, _solver, _estimates, _groups, _means, _transform) = (setup, solver, estimates, groups, means, transform);
        _estimate = estimate;
        _variance = variance;
        // A batch may run over by some blocks. Each point is held in its block and in the batch, with its weight and its estimate.
        double points = FastEstimates.BatchSize(setup) + 2.0 * Cores.Count * means.MaxPoints;
        memory.Reserve(
            sizeof(double) * (2 * setup.Basis.Variables + 4) * points
                + FastEstimates.Bytes(setup, points)
                - FastEstimates.Bytes(setup, FastEstimates.BatchSize(setup))
                + (transform is null ? 0 : Cores.Count * TransformedBlock.Bytes(PatchSystem.MaxSize + setup.Basis.Terms)),
            BlockMeans.Purpose
        );
    }

    /// <summary>Answers every block, and gives the number whose patch's system did not settle.</summary>
    public int Answer(CancellationToken cancellation)
    {
        int unsettled = 0;
        for (int first = 0; first < _means.Targets.Count; )
        {
            List<PreparedBlock> batch = Prepare(first, cancellation);
            unsettled += AnswerBatch(first, batch, cancellation);
            first += batch.Count;
        }

        return unsettled;
    }

    /// <summary>The blocks from this one on, until they have a batch's points between them.</summary>
    private List<PreparedBlock> Prepare(int first, CancellationToken cancellation)
    {
        List<PreparedBlock> batch = [];
        for (long points = 0; points < FastEstimates.BatchSize(_setup) && first + batch.Count < _means.Targets.Count; )
        {
            // However large the next ones turn out, they must fit in what is left.
            long fitting = Math.Max(2, (FastEstimates.BatchSize(_setup) - points) / (2 * _means.MaxPoints));
            var more = new PreparedBlock[Math.Min(Math.Min(BlocksAtOnce, fitting), _means.Targets.Count - first - batch.Count)];
            Cores.For(more.Length, i => more[i] = Prepare(first + batch.Count + i), cancellation);
            batch.AddRange(more);
            points += more.Sum(block => block.Points.Count + 1);
        }

        return batch;

        PreparedBlock Prepare(int target)
        {
            (BlockPoints points, double ownVariance) = _means.Discretise(target, some => DataRound(BallOf(some)), cancellation);
            (double[] Centre, double Radius) ball = BallOf(points.Points);
            return new PreparedBlock(points, ownVariance, ball.Radius, DataRound(ball));
        }
    }

    private int DataRound((double[] Centre, double Radius) ball) => _groups.Tree.CountWithin(ball.Centre, ball.Radius, int.MaxValue);

    /// <summary>A ball that holds some points, under the model's anisotropy.</summary>
    private (double[] Centre, double Radius) BallOf(PointSet points)
    {
        PointSet placed = _groups.Metric.Apply(points, CancellationToken.None);
        double[] centre =
        [
            .. Enumerable.Range(0, placed.Dimension).Select(axis => TensorPrimitives.Sum(placed.Axis(axis)) / Math.Max(1, placed.Count)),
        ];
        double squares = 0;
        for (int i = 0; i < placed.Count; i++)
        {
            double sum = 0;
            for (int axis = 0; axis < centre.Length; axis++)
                sum += (placed.Axis(axis)[i] - centre[axis]) * (placed.Axis(axis)[i] - centre[axis]);
            squares = Math.Max(squares, sum);
        }

        return (centre, Math.Sqrt(squares));
    }

    private int AnswerBatch(int first, List<PreparedBlock> batch, CancellationToken cancellation)
    {
        (int Block, int Point)[] places = new (int, int)[batch.Sum(block => block.Points.Count)];
        for (int block = 0, at = 0; block < batch.Count; block++)
        {
            for (int point = 0; point < batch[block].Points.Count; point++)
                places[at++] = (block, point);
        }

        var points = PointSet.Of(
            places.Length,
            _setup.Model.Dimension,
            (i, point) => batch[places[i].Block].Points.Points.GetPoint(places[i].Point, point),
            cancellation
        );
        double[] atPoints = _estimates.At(
            points,
            (column, i) => batch[places[i].Block].Points.Drift[column][places[i].Point],
            withNugget: false,
            cancellation
        );
        TensorPrimitives.Add(atPoints, _setup.Mean, atPoints);
        for (int block = 0, at = 0; block < batch.Count; at += batch[block++].Points.Count)
        {
            batch[block] = batch[block] with
            {
                Points = batch[block].Points with { Estimates = atPoints[at..(at + batch[block].Points.Count)] },
            };
        }

        int unsettled = _variance is null && _transform is null ? 0 : AnswerFromPatches(first, batch, cancellation);
        foreach ((int i, (BlockPoints block, double ownVariance, _, int data)) in batch.Index())
        {
            if (block.Count == 0)
            {
                Write(first + i, double.NaN, double.NaN);
            }
            else if (_transform is null)
            {
                _estimate[first + i] = Require.Representable(TensorPrimitives.Dot<double>(block.Weights, block.Estimates), "The estimate");
                if (_variance is not null && data > MaxDataInPatch)
                    _variance[first + i] = VarianceBySolve(block, ownVariance, cancellation);
            }
            else if (data > MaxDataInPatch)
            {
                unsettled += Math.Min(1, AnswerInParts(first + i, block, _transform, cancellation));
            }
        }

        return unsettled;
    }

    private void Write(int target, double estimate, double variance)
    {
        _estimate[target] = estimate;
        if (_variance is not null)
            _variance[target] = variance;
    }

    private int AnswerInParts(int target, BlockPoints block, DataTransform transform, CancellationToken cancellation)
    {
        var parts = new TransformedParts(_setup, transform, block, wantsVariance: _variance is not null);
        int unsettled = new Patches(_setup, _groups).Answer(parts, Selection.All(block.Count), block.Points, _ => 0, cancellation);
        double variance = _variance is null
            ? 0
            : parts.HigherTerms
                + VarianceBySolve(
                    block with
                    {
                        Weights = parts.Slopes,
                    },
                    _means.VarianceOfSum(block.Points, parts.Slopes, cancellation),
                    cancellation
                );
        Write(target, parts.Mean, double.IsFinite(parts.Mean + variance) ? variance : throw DataTransform.Overflow());
        return unsettled;
    }

    private int AnswerFromPatches(int first, List<PreparedBlock> batch, CancellationToken cancellation)
    {
        int[] small = [.. Enumerable.Range(0, batch.Count).Where(i => batch[i].Points.Count > 0 && batch[i].Data <= MaxDataInPatch)];
        if (small.Length == 0)
            return 0;
        var centres = PointSet.Of(
            small.Length,
            _setup.Model.Dimension,
            (i, centre) =>
            {
                PointSet points = batch[small[i]].Points.Points;
                for (int axis = 0; axis < centre.Length; axis++)
                    centre[axis] = TensorPrimitives.Sum(points.Axis(axis)) / points.Count;
            },
            cancellation
        );
        var job = new BlockPrediction(
            _setup,
            _means,
            (target, _) => (batch[target - first].Points, batch[target - first].OwnVariance),
            _transform,
            _estimate,
            _variance
        );
        return new Patches(_setup, _groups).Answer(
            job,
            Selection.Of(Array.ConvertAll(small, i => first + i)),
            centres,
            i => batch[small[i]].Radius,
            cancellation
        );
    }

    /// <summary>The variance of simple kriging with the weights of a solve, plus what the trend's coefficients add for its shortfall.</summary>
    private double VarianceBySolve(BlockPoints points, double ownVariance, CancellationToken cancellation)
    {
        Samples data = _setup.Data;
        double[] covariances = new double[data.Count];
        new FastSum(_setup.Model, points.Points, data.Sites, withNugget: false, BlockAccuracy, cancellation).Apply(
            points.Weights,
            covariances,
            cancellation
        );
        (double[] weights, double variance) = _solver.SolveSimple(covariances, ownVariance, cancellation);
        double[] shortfall = new double[_setup.Basis.Terms],
            terms = new double[shortfall.Length];
        void AddTerms(Locations places, double[][] drift, double[] shares, double sign)
        {
            for (int i = 0; i < places.Count; i++)
            {
                cancellation.Poll(i);
                _setup.Basis.Evaluate(places, drift, i, terms);
                TensorPrimitives.MultiplyAdd<double>(terms, sign * shares[i], shortfall, shortfall);
            }
        }

        AddTerms(points.Points, points.Drift, points.Weights, sign: 1);
        AddTerms(data.Sites, data.Covariates, weights, sign: -1);
        _groups.TrendInformation.Solve(shortfall);
        return Math.Max(0, variance) + TensorPrimitives.SumOfSquares<double>(shortfall);
    }

    /// <summary>A block's points and own variance, the radius that holds it under the model's anisotropy, and the data within that.</summary>
    private sealed record PreparedBlock(BlockPoints Points, double OwnVariance, double Radius, int Data);
}
