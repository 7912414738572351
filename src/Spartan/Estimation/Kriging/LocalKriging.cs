using Spartan.Geometry;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Kriging of each target from its nearest data, in memory that does not grow with the number of targets. A target goes one of
/// three ways, chosen by its own neighbourhood alone, so its answer does not depend on the other targets:
/// <list type="bullet">
/// <item>a small neighbourhood takes a lane of a <see cref="NeighbourhoodBatch"/>;</item>
/// <item>a large one, or that of a block, joins the <see cref="SharedNeighbourhoods"/> of its piece of the targets;</item>
/// <item>a radius that holds every site uses the system of all the data, as global kriging does.</item>
/// </list>
/// </summary>
internal sealed class LocalKriging : DirectKriging
{
    /// <summary>
    /// The largest neighbourhood in a batch. At this size, where its eight matrices take 1.3 MB, a batch was measured to cost as much
    /// as a blocked factor for each target; at 300 it costs 1.7 times as much.
    /// </summary>
    internal const int MaxBatched = 200;

    // A core takes a piece of the targets at a time: many if each is sure to be cheap, and otherwise few, to keep every core busy.
    private const int MaxCheapNeighbours = 64,
        CheapTargetsPerPiece = 1024,
        CostlyTargetsPerPiece = 64;

    // The targets that see all the data are listed for a round of this many targets, and then answered together.
    private const int TargetsPerRound = 1 << 17;

    // The sites and their tree, in the coordinates that the search measures by.
    private readonly Metric _metric;
    private readonly PointSet _sites;
    private readonly KdTree _tree;

    // No target has more neighbours than this, unless it sees all the data or is refused.
    private readonly int _capacity;
    private readonly bool _maySeeAllData;
    private readonly Lock _factoring = new();
    private DenseSystem? _allData;

    public LocalKriging(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
        : base(setup)
    {
        if (setup.NeighbourLimit > KrigingOptions.MaxNeighbors)
            throw NeighbourSearch.TooMany("neighbors is more than");
        _metric = setup.Options.Search == SearchMetric.Model ? setup.Model.LeadingMetric : Metric.Identity;
        if (_metric != Metric.Identity)
            memory.Reserve((KdTree.BytesPerPoint + 8.0 * setup.Model.Dimension) * setup.Data.Count, "Indexing the data");
        _sites = _metric.Apply(setup.Data.Sites, cancellation);
        _capacity = Capacity(memory, cancellation);
        memory.Reserve(Cores.Count * BytesPerCore(), "Kriging with this many neighbors");
        _maySeeAllData = TryReserveAllData(memory);
        _tree = _metric == Metric.Identity ? setup.Tree(cancellation) : new KdTree(_sites, _sites.Count, cancellation: cancellation);
    }

    private int TargetsPerPiece => _capacity <= MaxCheapNeighbours ? CheapTargetsPerPiece : CostlyTargetsPerPiece;

    private int BatchCapacity => Math.Min(_capacity, MaxBatched);

    private protected override int LargestSystem => _maySeeAllData ? Setup.Data.Count : _capacity;

    private protected override void Run(KrigingJob job, CancellationToken cancellation)
    {
        Selection targets = Selection.All(job.Targets.Count);
        int perRound = _maySeeAllData ? TargetsPerRound : targets.Count;
        for (int first = 0; first < targets.Count; first += perRound)
            RunRound(job, targets.Slice(first, Math.Min(perRound, targets.Count - first)), cancellation);
    }

    private void RunRound(KrigingJob job, Selection targets, CancellationToken cancellation)
    {
        List<int> seeAllData = new(_maySeeAllData ? targets.Count : 0);
        Cores.ForRanges(
            targets.Count,
            job.TakesWeights ? TargetsPerPiece : CostlyTargetsPerPiece,
            (start, count) =>
            {
                List<int> unanswered = RunPiece(job, targets.Slice(start, count), cancellation);
                lock (seeAllData)
                    seeAllData.AddRange(unanswered);
            },
            cancellation
        );
        if (seeAllData.Count == 0)
            return;

        seeAllData.Sort();
        // The system is factored only now, so that a radius which turns out to hold too many data is refused at once.
        lock (_factoring)
            _allData ??= DenseSystem.OfAllData(Setup, cancellation);
        job.Answer(Selection.Of([.. seeAllData]), _allData, cancellation);
    }

    /// <summary>Answers the targets, but for those that see all the data, which it gives back.</summary>
    private List<int> RunPiece(KrigingJob job, Selection targets, CancellationToken cancellation)
    {
        var search = new NeighbourSearch(Setup, _tree, _capacity, job.LeavesTargetOut);
        using var small = new NeighbourhoodBatch(Setup, job, BatchCapacity);
        var large = new SharedNeighbourhoods(Setup, job);
        List<int> seeAllData = [];
        Span<double> variables = stackalloc double[Setup.Basis.Variables],
            point = stackalloc double[Setup.Model.Dimension];
        for (int i = 0; i < targets.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            int target = targets[i];
            TrendBasis.ReadVariables(job.Targets.Places, job.Targets.Drift, target, variables);
            variables[..point.Length].CopyTo(point);
            _metric.Apply(point);
            if (_maySeeAllData && _tree.AllWithin(point, Setup.Options.MaxDistance!.Value))
            {
                seeAllData.Add(target);
                continue;
            }

            ReadOnlySpan<int> neighbours = search.Find(target, point);
            if (neighbours.Length <= (job.TakesWeights ? MaxBatched : 0))
                small.Add(target, variables, neighbours);
            else
                large.Add(target, neighbours);
        }

        small.Answer();
        large.Answer(cancellation);
        return seeAllData;
    }

    private int Capacity(MemoryBudget memory, CancellationToken cancellation)
    {
        int capacity = Setup.NeighbourLimit ?? Math.Min(Setup.Data.Count, KrigingOptions.MaxNeighbors);
        if (capacity <= MaxCheapNeighbours || Setup.Options.MaxDistance is not { } radius)
            return capacity;
        memory.Reserve((double)Crowding.BytesPerPoint * Setup.Data.Count, "Indexing the data");
        return Math.Min(capacity, Crowding.MaxWithin(_sites, radius, cancellation));
    }

    private double BytesPerCore() =>
        NeighbourSearch.Bytes(_capacity)
        + NeighbourhoodBatch.Bytes(Setup, BatchCapacity)
        + SharedNeighbourhoods.Bytes(Setup, _capacity, CostlyTargetsPerPiece);

    /// <summary>Reserves the system of all the data, if some target could need it and global kriging would be allowed.</summary>
    private bool TryReserveAllData(MemoryBudget memory)
    {
        int count = Setup.Data.Count;
        if (Setup.NeighbourLimit is not null || count > KrigingOptions.MaxGlobalPoints)
            return false;
        if (!Crowding.MayHoldAll(_sites, Setup.Options.MaxDistance!.Value))
            return false;

        double bytes = DenseSystem.Bytes(count, Setup.Basis.Terms, Cores.Count) + 2.0 * sizeof(int) * TargetsPerRound;
        // The targets may never need it, so a large system that does not fit is no error yet. A target that needs it is refused.
        if (count > KrigingOptions.MaxNeighbors && bytes > memory.Available)
            return false;
        memory.Reserve(bytes, "Kriging with this maxDistance");
        return true;
    }
}
