using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Gathers targets with large neighbourhoods on one thread, and factors one <see cref="DenseSystem"/> for all those that have the
/// same data. The data are taken in the order of their numbers, so a system is the same whichever target asks for it.
/// </summary>
internal sealed class SharedNeighbourhoods(KrigingSetup setup, KrigingJob job)
{
    private readonly List<(int[] Data, List<int> Targets)> _groups = [];

    public static double Bytes(KrigingSetup setup, int capacity, int targets)
    {
        // A target that is left out is one more datum of its system.
        int size = capacity + 1;
        return DenseSystem.Bytes(size, setup.Basis.Terms, cores: 1) + size * (setup.Data.BytesPerRow + sizeof(int) * targets);
    }

    public void Add(int target, ReadOnlySpan<int> neighbours)
    {
        int[] data = job.LeavesTargetOut ? [.. neighbours, target] : [.. neighbours];
        Array.Sort(data);
        int group = _groups.FindLastIndex(known => known.Data.AsSpan().SequenceEqual(data));
        if (group < 0)
            _groups.Add((data, [target]));
        else
            _groups[group].Targets.Add(target);
    }

    public void Answer(CancellationToken cancellation)
    {
        if (_groups.Count == 0)
            return;
        var storage = new Cholesky(_groups.Max(group => group.Data.Length));
        foreach ((int[] data, List<int> targets) in _groups)
            job.Answer(Selection.Of([.. targets]), DenseSystem.Of(setup, data, storage, cancellation), cancellation);
    }
}
