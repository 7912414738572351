using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>Gathers targets with small neighbourhoods on one thread, and answers them whenever every lane has one.</summary>
internal sealed class NeighbourhoodBatch(KrigingSetup setup, KrigingJob job, int capacity) : IDisposable
{
    private const int Width = NeighbourSystems.Width;

    private readonly NeighbourSystems _systems = new(setup.Model, setup.Options.MeasurementError, capacity, setup.Basis.Terms);
    private readonly (int Target, bool IsAtNearest)[] _lanes = new (int, bool)[Width];
    private readonly int[] _neighbours = new int[Width * capacity];
    private int _filled;

    public static double Bytes(KrigingSetup setup, int capacity) =>
        NeighbourSystems.Bytes(capacity, setup.Model.Dimension + setup.Basis.Terms) + sizeof(int) * Width * capacity;

    /// <summary>Adds a target, given its coordinates and covariates, and its neighbours with the nearest first.</summary>
    public void Add(int target, ReadOnlySpan<double> variables, ReadOnlySpan<int> neighbours)
    {
        int lane = _filled++;
        _lanes[lane] = (target, !neighbours.IsEmpty && IsAtSite(variables, neighbours[0]));
        neighbours.CopyTo(_neighbours.AsSpan(lane * capacity));
        _systems.Add(lane, variables, setup.Data.Sites, neighbours);
        SetTrend(lane, variables, neighbours);
        for (int i = 0; setup.Data.ErrorVariances is { } errors && i < neighbours.Length; i++)
            _systems.SetError(lane, i, errors[neighbours[i]]);
        if (_filled == Width)
            Answer();
    }

    /// <summary>Answers the targets that are waiting.</summary>
    public void Answer()
    {
        if (_filled == 0)
            return;
        if (!_systems.TrySolve(Pivots.Floor))
            throw setup.Singular();
        for (int lane = 0; lane < _filled; lane++)
        {
            ReadOnlySpan<int> neighbours = _neighbours.AsSpan(lane * capacity, _systems.Count(lane));
            job.Answer(_lanes[lane].Target, new NeighbourWeights(_systems, lane, neighbours, _lanes[lane].IsAtNearest));
        }

        _systems.Clear();
        _filled = 0;
    }

    public void Dispose() => _systems.Dispose();

    private bool IsAtSite(ReadOnlySpan<double> target, int datum)
    {
        Span<double> site = stackalloc double[setup.Model.Dimension];
        setup.Data.Sites.GetPoint(datum, site);
        return site.SequenceEqual(target[..site.Length]);
    }

    /// <summary>Gives the neighbours' trend terms, centred on the target.</summary>
    private void SetTrend(int lane, ReadOnlySpan<double> target, ReadOnlySpan<int> neighbours)
    {
        Span<double> variables = stackalloc double[target.Length],
            terms = stackalloc double[setup.Basis.Terms];
        // A constant trend is 1 everywhere, and needs no reading.
        terms.Fill(1);
        for (int i = 0; i < neighbours.Length; i++)
        {
            if (terms.Length > 1)
            {
                TrendBasis.ReadVariables(setup.Data.Sites, setup.Data.Covariates, neighbours[i], variables);
                setup.Basis.Evaluate(variables, target, terms);
            }

            _systems.SetTrend(lane, i, terms);
        }
    }
}
