using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// Vecchia's approximation: the samples, which must be in random order, are each conditioned on their nearest predecessors only.
/// Early samples are far apart and late ones close, so every scale is seen; taking every few terms keeps that, at less cost.
/// </summary>
internal sealed class VecchiaLikelihood : RestrictedLikelihood
{
    private const int Width = NeighbourSystems.Width, Piece = 256;

    private readonly int _neighbours, _stride, _count;
    private readonly int[] _earlier;
    private readonly double[] _rows;

    public VecchiaLikelihood(FitData data, EarlierNeighbours search, int neighbours, int stride, CancellationToken cancellation)
        : base(data, data.Samples.Count / stride)
    {
        (_neighbours, _stride, _count) = (neighbours, stride, data.Samples.Count / stride);
        _rows = new double[data.Samples.Count * Columns];
        for (int i = 0; i < data.Samples.Count; i++)
            data.Row(i, _rows.AsSpan(i * Columns, Columns));

        _earlier = new int[_count * neighbours];
        Cores.ForRanges(_count, Piece, (start, count) =>
        {
            var found = new Neighbours(neighbours);
            for (int term = start; term < start + count; term++)
                search.Of(term * stride, found).CopyTo(_earlier.AsSpan(term * neighbours));
        }, cancellation);
    }

    private int Columns => Data.Terms + 1;

    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        var parts = new (GramMatrix Gram, double LogDeterminant)[(_count + Piece - 1) / Piece];
        Cores.ForRanges(_count, Piece, (start, count) =>
        {
            var part = new GramMatrix(Columns);
            parts[start / Piece] = (part, WhitenTerms(model, start, count, part));
        }, cancellation);
        Array.ForEach(parts, part => gram.Add(part.Gram));
        return parts.Sum(part => part.LogDeterminant) is var sum && double.IsFinite(sum) ? sum : null;
    }

    private ReadOnlySpan<int> Earlier(int term) => _earlier.AsSpan(term * _neighbours, Math.Min(_neighbours, term * _stride));

    private double WhitenTerms(CovarianceModel model, int start, int count, GramMatrix gram)
    {
        using var systems = new NeighbourSystems(model, 0, _neighbours);
        Span<double> site = stackalloc double[model.Dimension], row = stackalloc double[Columns];
        double logDeterminant = 0;
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                Data.Samples.Sites.GetPoint((first + lane) * _stride, site);
                systems.Add(lane, site, Data.Samples.Sites, Earlier(first + lane));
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
                    double error = _rows[(first + lane) * _stride * row.Length + column];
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
