using System.Buffers;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Finds, on one thread, a small system that gives the variances within one ball: the near data one by one, and the others in groups
/// that are coarser the further off they are. It starts with the groups that look smallest from the ball. Each further round splits
/// those that weigh most at some probes, as the groups along the rim of a gap do, until the probes' variances stop falling.
/// </summary>
internal sealed unsafe class TileSystem(KrigingSetup setup, DataGroups groups) : IDisposable
{
    /// <summary>The most data and groups in a system.</summary>
    public const int MaxSize = 1600;

    public const int MaxProbes = MatrixProduct.ColumnGroup;

    // A round makes the system half as large again, by these shares of its size: splits by how groups look, and by what they weigh.
    private const double GrowthByAngle = 0.15,
        GrowthByWeight = 0.35;

    // A round that lowers no probe's variance by more than this leaves about twice as much to gain, which is half that in a deviation.
    private const double SettledShare = 0.015;

    // The groups need no splitting if their weights times their coarseness add up to less than this share of a probe's deviation.
    private const double NegligibleDoubt = 0.1;

    // By dimension, the groups that the first system has besides the data within the ball.
    private static readonly int[] FirstGroups = [24, 56, 120];

    private readonly PriorityQueue<(int Node, double Weight), double> _toSplit = new();
    private IMemoryOwner<double>? _storage;

    private BallTree Tree => groups.Tree;

    public static double Bytes(int terms) => DenseSystem.Bytes(MaxSize, terms, cores: 1) + 256.0 * MaxSize;

    /// <summary>The system, which is good until the next is asked for, and whether it settled before it reached its largest size.</summary>
    /// <param name="centre">The ball's centre, under the model's anisotropy.</param>
    /// <param name="radius">Its radius.</param>
    /// <param name="within">How many data it holds.</param>
    /// <param name="job">The job whose targets the probes are.</param>
    /// <param name="probes">The targets to judge by.</param>
    /// <param name="cancellation">Stops the work.</param>
    public (DenseSystem System, bool HasSettled) Find(
        double[] centre,
        double radius,
        int within,
        Prediction job,
        int[] probes,
        CancellationToken cancellation
    )
    {
        // A group that reaches into the ball looks infinitely large, and of those, the largest goes first.
        double Angle(int node) =>
            Tree.Radius(node)
            / Math.Max(Tree.DistanceTo(node, centre) - radius - Tree.Radius(node), 1e-9 * Tree.Radius(node) + double.Epsilon);
        (int Node, double Weight)[] nodes = Split(
            [(Tree.Root, 0)],
            Math.Min(MaxSize, 3 * within / 2 + FirstGroups[centre.Length - 1]),
            (node, _) => Angle(node)
        );
        double[] previous = [];
        while (true)
        {
            Array.Sort(Array.ConvertAll(nodes, node => groups.MemberOf(node.Node)), nodes);
            DenseSystem system = groups.SystemOf(Array.ConvertAll(nodes, node => node.Node), StorageFor(nodes.Length), cancellation);
            double[] variances = Probe(system, job, probes, nodes, cancellation);
            bool hasSettled =
                nodes.Sum(node => Tree.IsPoint(node.Node) ? 0 : node.Weight * Coarseness(node.Node)) <= NegligibleDoubt
                || (
                    previous.Length > 0
                    && previous.Zip(variances).All(probe => Math.Abs(probe.First - probe.Second) <= SettledShare * probe.Second)
                );
            if (hasSettled || nodes.Length >= MaxSize)
            {
                return (system, hasSettled);
            }

            int Grown(double share) => Math.Min(MaxSize, (int)(system.Size * (1 + share)));
            nodes = Split(nodes, Grown(GrowthByWeight), (node, weight) => weight * Coarseness(node));
            nodes = Split(nodes, Grown(GrowthByWeight + GrowthByAngle), (node, _) => Angle(node));
            previous = variances;
        }
    }

    public void Dispose() => _storage?.Dispose();

    /// <summary>How far the field at a group's edge is from that at its centre, as a standard deviation.</summary>
    private double Coarseness(int node)
    {
        double radius = Tree.Radius(node),
            covariance;
        Models.CovarianceKernel.AtDistances(setup.Model, &radius, 1, &covariance);
        return Math.Sqrt(Math.Max(0, setup.Model.Variance - covariance));
    }

    private Cholesky StorageFor(int size)
    {
        if (!(_storage?.Memory.Length >= Cholesky.StorageLength(size)))
        {
            _storage?.Dispose();
            // The memory was reserved for the largest system, so this budget only lends its pool.
            _storage = new MemoryBudget(long.MaxValue).Rent(Cholesky.StorageLength(size), "");
        }

        return new Cholesky(size, _storage.Memory);
    }

    /// <summary>Splits the most urgent groups until there are so many nodes, or no groups. Each half takes half of a group's weight.</summary>
    private (int Node, double Weight)[] Split((int Node, double Weight)[] nodes, int count, Func<int, double, double> urgency)
    {
        List<(int, double)> data = new(count);
        void Add(int node, double weight)
        {
            if (Tree.IsPoint(node))
                data.Add((node, weight));
            else
                _toSplit.Enqueue((node, weight), -urgency(node, weight));
        }

        _toSplit.Clear();
        foreach ((int node, double weight) in nodes)
            Add(node, weight);
        while (data.Count + _toSplit.Count < count && _toSplit.TryDequeue(out (int Node, double Weight) group, out _))
        {
            Add(Tree.Halves(group.Node).First, group.Weight / 2);
            Add(Tree.Halves(group.Node).Second, group.Weight / 2);
        }

        foreach (((int, double) group, _) in _toSplit.UnorderedItems)
            data.Add(group);
        return [.. data];
    }

    /// <summary>Gives the probes' variances, and notes each node's largest kriging weight, over the probe's standard deviation.</summary>
    private double[] Probe(
        DenseSystem system,
        Prediction job,
        int[] probes,
        (int Node, double Weight)[] nodes,
        CancellationToken cancellation
    )
    {
        using var panel = new Panel(system, probes.Length);
        double[] variances = job.Probe(probes, system, panel, cancellation);
        system.ToSimpleWeights(panel, cancellation);
        Span<double> scales = stackalloc double[probes.Length];
        for (int j = 0; j < probes.Length; j++)
        {
            // At a datum the variance is rounding, which must not keep the rounds going.
            variances[j] = Math.Max(variances[j], Systems.Pivots.Floor * setup.Model.Sill);
            scales[j] = job.LeavesTargetOut ? Math.Sqrt(variances[j]) : 1 / Math.Sqrt(variances[j]);
        }

        for (int i = 0; i < nodes.Length; i++)
        {
            nodes[i].Weight = 0;
            for (int j = 0; j < probes.Length; j++)
                nodes[i].Weight = Math.Max(nodes[i].Weight, Math.Abs(panel.Columns.Row(i)[j]) * scales[j]);
        }

        return variances;
    }
}
