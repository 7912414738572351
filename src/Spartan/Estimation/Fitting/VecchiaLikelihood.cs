using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Vecchia's approximation: the samples, which must be in random order, are each conditioned on their nearest predecessors only.
/// Early samples are far apart and late ones close, so every scale is seen; taking every few terms keeps that, at less cost.
/// </summary>
internal sealed class VecchiaLikelihood : RestrictedLikelihood
{
    private const int Width = NeighbourSystems.Width,
        Piece = 256;

    private readonly int _neighbours;
    private readonly PointSet _sites;
    private readonly double[] _rows;
    private readonly (int Site, int Count)[] _terms;
    private readonly int[] _earlier;

    public VecchiaLikelihood(FitData data, EarlierNeighbours search, int neighbours, int stride, CancellationToken cancellation)
        : base(data, data.Samples.Count / stride)
    {
        // The terms are stored and summed in spatial order. In the samples' own order every neighbour would miss the cache.
        int[] order = search.SpatialOrder(),
            place = new int[order.Length];
        (_neighbours, _sites, _rows) = (neighbours, data.Samples.Sites.Take(order), new double[order.Length * Columns]);
        for (int i = 0; i < order.Length; i++)
        {
            place[order[i]] = i;
            data.Row(order[i], _rows.AsSpan(i * Columns, Columns));
        }

        int[] samples = [.. order.Where(sample => sample % stride == 0 && sample / stride < order.Length / stride)];
        _terms = Array.ConvertAll(samples, sample => (place[sample], Math.Min(neighbours, sample)));
        _earlier = new int[samples.Length * neighbours];
        Cores.ForRanges(
            samples.Length,
            Piece,
            (start, count) =>
            {
                var found = new Neighbours(neighbours);
                for (int term = start; term < start + count; term++)
                {
                    ReadOnlySpan<int> earlier = search.Of(samples[term], found);
                    for (int i = 0; i < earlier.Length; i++)
                        _earlier[term * neighbours + i] = place[earlier[i]];
                }
            },
            cancellation
        );
    }

    private int Columns => Data.Terms + 1;

    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        var parts = new (GramMatrix Gram, double LogDeterminant)[(_terms.Length + Piece - 1) / Piece];
        Cores.ForRanges(
            _terms.Length,
            Piece,
            (start, count) =>
            {
                var part = new GramMatrix(Columns);
                parts[start / Piece] = (part, WhitenTerms(model, start, count, part));
            },
            cancellation
        );
        Array.ForEach(parts, part => gram.Add(part.Gram));
        return parts.Sum(part => part.LogDeterminant) is var sum && double.IsFinite(sum) ? sum : null;
    }

    private ReadOnlySpan<int> Earlier(int term) => _earlier.AsSpan(term * _neighbours, _terms[term].Count);

    private double WhitenTerms(CovarianceModel model, int start, int count, GramMatrix gram)
    {
        using var systems = new NeighbourSystems(model, 0, _neighbours);
        Span<double> site = stackalloc double[model.Dimension],
            row = stackalloc double[Columns];
        double logDeterminant = 0;
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                _sites.GetPoint(_terms[first + lane].Site, site);
                systems.Add(lane, site, _sites, Earlier(first + lane));
            }

            if (!systems.TrySolve(KrigingSetup.PivotFloor))
                return double.NaN;
            for (int lane = 0; lane < lanes; lane++)
            {
                double variance = systems.Variance(lane);
                if (!(variance > KrigingSetup.PivotFloor * model.Sill))
                    return double.NaN;
                ReadOnlySpan<int> earlier = Earlier(first + lane);
                for (int column = 0; column < row.Length; column++)
                {
                    double error = _rows[_terms[first + lane].Site * row.Length + column];
                    for (int i = 0; i < earlier.Length; i++)
                        error -= systems.Weight(lane, i) * _rows[earlier[i] * row.Length + column];
                    row[column] = error / Math.Sqrt(variance);
                }

                gram.Add(row);
                logDeterminant += Math.Log(variance);
            }
        }

        return logDeterminant;
    }
}
