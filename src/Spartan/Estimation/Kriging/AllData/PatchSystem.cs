using System.Buffers;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Finds, on one thread, a small system that gives the variances within one ball: the near data one by one, and the others in groups
/// that are coarser the further off they are. It starts with the groups that look smallest from the ball. Each further round splits
/// those that weigh most at some probes, as the groups along the rim of a gap do, until the probes' variances stop falling.
/// </summary>
internal sealed unsafe class PatchSystem(KrigingSetup setup, DataGroups groups) : IDisposable
{
    /// <summary>The most data and groups in a system.</summary>
    public const int MaxSize = 1600;

    public const int MaxProbes = MatrixProduct.ColumnGroup;

    // A round makes the system half as large again, by these shares of its size: splits by how groups look, and by what they weigh.
    private const double GrowthByAngle = 0.15,
        GrowthByWeight = 0.35;

    // A round that lowers no probe's variance by more than this leaves about twice as much to gain, which is half that in a deviation.
    // The second figure is enough where the system can grow no more.
    private const double SettledShare = 0.015,
        TolerableShare = 0.05;

    // A group's weight times its coarseness, over a probe's deviation, squared, is about the share of the variance that splitting it
    // gains. The doubt is their sum. Above the second figure, two rounds in a row must gain little if the field is smooth, since
    // its data tell far more together than one by one.
    private const double NegligibleDoubt = 0.01,
        GreatDoubt = 0.05;

    // By dimension, the groups that the first system has besides the data within the ball.
    private static readonly int[] FirstGroups = [24, 56, 120];

    private readonly PriorityQueue<(int Node, double Weight), double> _toSplit = new();
    private readonly bool _isSmooth = setup.Model.Parts.Any(IsDifferentiable);

    // The weight of a group that is wider than a wave is a matter of chance, so it takes two quiet rounds to show that little is left.
    private readonly bool _ripples = setup.Model.Parts.Any(part => part.RipplesOn);
    private IMemoryOwner<double>? _storage;

    private BallTree Tree => groups.Tree;

    public static double Bytes(int terms) => DenseSystem.Bytes(MaxSize, terms, cores: 1) + 256.0 * MaxSize;

    /// <summary>The system, which is good until the next is asked for, and whether it settled before it reached its largest size.</summary>
    /// <param name="patch">Where the targets are.</param>
    /// <param name="job">The job whose targets they are.</param>
    /// <param name="probes">The targets to judge by.</param>
    /// <param name="cancellation">Stops the work.</param>
    public (DenseSystem System, bool HasSettled) Find(Patch patch, Prediction job, int[] probes, CancellationToken cancellation)
    {
        (int Node, double Weight)[] nodes = FirstNodes(patch);
        double[] previous = [];
        for (int quietRounds = 0; ; )
        {
            Array.Sort(Array.ConvertAll(nodes, node => groups.MemberOf(node.Node)), nodes);
            DenseSystem system = groups.SystemOf(Array.ConvertAll(nodes, node => node.Node), StorageFor(nodes.Length), cancellation);
            double[] variances = Probe(system, job, probes, nodes, cancellation);
            double doubt = nodes.Sum(node => Tree.IsPoint(node.Node) ? 0 : Math.Pow(node.Weight * patch.Coarseness(node.Node), 2));
            double change =
                previous.Length == 0
                    ? double.PositiveInfinity
                    : previous.Zip(variances).Max(probe => Math.Abs(probe.First / probe.Second - 1));
            quietRounds = change <= SettledShare ? quietRounds + 1 : 0;
            if (doubt <= (_ripples ? 0 : NegligibleDoubt) || quietRounds >= (_ripples || (_isSmooth && doubt > GreatDoubt) ? 2 : 1))
                return (system, HasSettled: true);
            // A round with little room to grow would change little, whatever was left to gain.
            if (nodes.Length * (1 + GrowthByAngle) > MaxSize)
                return (system, HasSettled: change <= TolerableShare);

            int Grown(double share) => (int)(system.Size * (1 + share));
            nodes = Split(nodes, Grown(GrowthByWeight), (node, weight) => weight * patch.Coarseness(node));
            nodes = Split(nodes, Grown(GrowthByWeight + GrowthByAngle), (node, _) => patch.Angle(node));
            previous = variances;
        }
    }

    /// <summary>The size of the system that the rounds start from.</summary>
    public int FirstSize(Patch patch) => FirstNodes(patch).Length;

    public void Dispose() => _storage?.Dispose();

    /// <summary>Doubling a short lag multiplies the semivariance by 4 in a differentiable field, and by 2 in an exponential one.</summary>
    private static bool IsDifferentiable(RadialModel part) => 1 - part.Correlation(2e-3) > 3 * (1 - part.Correlation(1e-3));

    private (int Node, double Weight)[] FirstNodes(Patch patch) =>
        Split([(Tree.Root, 0)], 3 * patch.PlacesWithin(MaxSize) / 2 + FirstGroups[setup.Model.Dimension - 1], (node, _) =>
            patch.MustSplit(node) ? double.PositiveInfinity : patch.Angle(node)
        );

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

    /// <summary>
    /// Splits the most urgent groups until there are so many nodes. An infinite urgency is met even so, and one of 0 never. Each half
    /// takes half of a group's weight.
    /// </summary>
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
        while (
            _toSplit.TryPeek(out (int Node, double Weight) group, out double rank)
            && rank < 0
            && (data.Count + _toSplit.Count < count || double.IsInfinity(rank))
            && data.Count + _toSplit.Count < MaxSize
        )
        {
            _toSplit.Dequeue();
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
