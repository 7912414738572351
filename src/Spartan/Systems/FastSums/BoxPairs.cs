namespace Spartan.Systems;

/// <summary>
/// Divides all the pairs of a target and a source among pairs of boxes, a level at a time from the whole cube down. A pair of boxes is
/// dropped, goes through their nodes, is summed point by point, or is split, whichever is accurate and costs least.
/// </summary>
internal sealed class BoxPairs
{
    // One correlation takes about as long as so many multiply-adds of a matrix product, and so does moving a node's value there and back.
    private const double MultiplyAddsPerCorrelation = 48;

    // Splitting pays once the children's pairs, on average, have this many times the points that would make their nodes worth using.
    private const double SplitMargin = 1.5;

    private readonly BoxKernel _kernel;
    private readonly BoxTree _sources,
        _targets;
    private readonly bool _hasNugget;
    private readonly double _pairsPerTransfer;
    private readonly Dictionary<(int Level, (int, int, int) Offset), (Coupling Coupling, Transfer? Transfer)> _judged = [];
    private readonly List<int[]?> _near = [];
    private double _listBytes;

    /// <param name="kernel">The correlation.</param>
    /// <param name="sources">The sources' tree.</param>
    /// <param name="targets">The targets' tree, which may be the same.</param>
    /// <param name="hasNugget">Whether points that coincide must meet point by point.</param>
    /// <param name="cancellation">Stops the work.</param>
    public BoxPairs(BoxKernel kernel, BoxTree sources, BoxTree targets, bool hasNugget, CancellationToken cancellation)
    {
        (_kernel, _sources, _targets, _hasNugget) = (kernel, sources, targets, hasNugget);
        _pairsPerTransfer = kernel.Nodes.Count * (kernel.Nodes.Stride / MultiplyAddsPerCorrelation + 1);
        double points = sources[0].Count + (targets == sources ? 0.0 : targets[0].Count);
        List<(int Target, int[] Sources)> open = [(0, [0])];
        while (open.Count > 0)
        {
            List<(int, int[])> next = [];
            foreach ((int target, int[] candidates) in open)
            {
                cancellation.ThrowIfCancellationRequested();
                bool maySplit =
                    targets[target].Level < targets.Points.Levels && _listBytes < MaxListBytes(points) && NodeBytes < MaxNodeBytes(points);
                if (Divide(target, candidates, maySplit) is not [_, ..] children)
                    continue;
                (int first, int count) = targets.Split(target);
                next.AddRange(Enumerable.Range(first, count).Select(child => (child, children)));
                // Each of those pairs may become a link.
                _listBytes += (double)Transfer.BytesPerLink * count * children.Length;
            }

            open = next;
        }
    }

    /// <summary>The pairs that go through their nodes, by their level and their reduced offset.</summary>
    public IEnumerable<(int Level, (int, int, int) Offset, Transfer Transfer)> Far =>
        _judged.Where(pair => pair.Value.Transfer is not null).Select(pair => (pair.Key.Level, pair.Key.Offset, pair.Value.Transfer!));

    private double NodeBytes => sizeof(double) * _kernel.Nodes.Stride * ((double)_sources.Count + _targets.Count);

    /// <summary>When the lists take this much, no more boxes are split, which costs time but no accuracy.</summary>
    public static double MaxListBytes(double points) => (8 << 20) + 96 * points;

    /// <summary>The same for the values at the boxes' nodes, which are held only during a sum.</summary>
    public static double MaxNodeBytes(double points) => (8 << 20) + 256 * points;

    /// <summary>The source boxes that act point by point on a target box, and so on all the boxes within it.</summary>
    public ReadOnlySpan<int> Near(int target) => target < _near.Count ? _near[target] : [];

    /// <summary>Settles what it can of one box's pairs, and gives the source boxes that are left for its children.</summary>
    private int[] Divide(int target, int[] candidates, bool maySplit)
    {
        List<int> near = [],
            children = [];
        Box to = _targets[target];
        double pairsToSplit = SplitMargin * _pairsPerTransfer * (1 << 2 * _kernel.Nodes.Dimension);
        foreach (int source in candidates)
        {
            Box from = _sources[source];
            double pairs = (double)to.Count * from.Count;
            (int symmetry, (int, int, int) offset) = BoxNodes.Reduce(
                to.Cell.X - from.Cell.X,
                to.Cell.Y - from.Cell.Y,
                to.Cell.Z - from.Cell.Z
            );
            if (!_judged.TryGetValue((to.Level, offset), out (Coupling Coupling, Transfer? Transfer) judged))
            {
                _judged[(to.Level, offset)] = judged = (
                    _hasNugget && offset == default ? Coupling.Rough : _kernel.Judge(to.Level, offset),
                    null
                );
            }

            if (judged.Coupling == Coupling.None)
                continue;
            if (judged.Coupling == Coupling.Smooth && pairs > _pairsPerTransfer)
            {
                if (judged.Transfer is null)
                    _judged[(to.Level, offset)] = judged = (judged.Coupling, new Transfer());
                judged.Transfer!.Add(source, target, symmetry);
            }
            else if (maySplit && pairs > pairsToSplit)
            {
                (int first, int count) = _sources.Split(source);
                children.AddRange(Enumerable.Range(first, count));
            }
            else
            {
                near.Add(source);
            }
        }

        while (_near.Count <= target)
            _near.Add(null);
        _near[target] = [.. near];
        return [.. children];
    }
}
