using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The approximation of Vecchia (1988): the likelihood is a product of one term for each sample, conditioned on its nearest
/// predecessors only. The samples must be in random order (Guinness 2018). Early ones are then far apart and late ones close, so
/// every scale is seen; taking one term in every few keeps that, at less cost.
/// </summary>
internal sealed class VecchiaLikelihood : RestrictedLikelihood
{
    private const int Width = NeighbourSystems.Width;

    // Terms are summed in pieces of a fixed size, and the pieces in order, so the sum is the same on any number of cores.
    private const int Piece = 256;

    private readonly int _neighbours;
    private readonly PointSet _sites;
    private readonly double[] _rows;

    // For each term, its sample's slot and the number of its neighbours; and then those neighbours' slots.
    private readonly (int Slot, int Count)[] _terms;
    private readonly int[] _earlier;

    /// <summary>Finds the neighbours of one sample in every <paramref name="stride"/>.</summary>
    public VecchiaLikelihood(OrderedSamples samples, int neighbours, int stride, CancellationToken cancellation)
        : base(samples.Data, samples.Sites.Count / stride)
    {
        (_neighbours, _sites, _rows) = (neighbours, samples.Sites, samples.Rows);
        _terms = new (int, int)[_sites.Count / stride];
        _earlier = new int[_terms.Length * neighbours];
        int taken = 0;
        for (int slot = 0; slot < _sites.Count; slot++)
        {
            (int strides, int remainder) = Math.DivRem(samples.Numbers[slot], stride);
            if (remainder == 0 && strides < _terms.Length)
                _terms[taken++].Slot = slot;
        }

        Cores.ForRanges(
            _terms.Length,
            Piece,
            (start, count) =>
            {
                var found = new Neighbours(neighbours);
                for (int term = start; term < start + count; term++)
                    _terms[term].Count = samples.FindEarlier(_terms[term].Slot, found, _earlier.AsSpan(term * neighbours, neighbours));
            },
            cancellation
        );
    }

    /// <summary>The terms and their neighbours, each piece's sum, and each core's workspace.</summary>
    public static double Bytes(FitData data, int neighbours, int stride)
    {
        double terms = data.Samples.Count / stride;
        return terms * sizeof(int) * (2 + neighbours)
            + Math.Ceiling(terms / Piece) * GramMatrix.Bytes(data.Columns)
            + Cores.Count * NeighbourSystems.Bytes(neighbours, data.Samples.Sites.Dimension);
    }

    protected override double? Whiten(CovarianceModel model, GramMatrix gram, CancellationToken cancellation)
    {
        var parts = new (GramMatrix Gram, double LogDeterminant)[(_terms.Length + Piece - 1) / Piece];
        Cores.ForRanges(
            _terms.Length,
            Piece,
            (start, count) =>
            {
                var part = new GramMatrix(Data.Columns);
                parts[start / Piece] = (part, WhitenTerms(model, start, count, part));
            },
            cancellation
        );
        Array.ForEach(parts, part => gram.Add(part.Gram));
        return parts.Sum(part => part.LogDeterminant) is var sum && double.IsFinite(sum) ? sum : null;
    }

    private ReadOnlySpan<int> Earlier(int term) => _earlier.AsSpan(term * _neighbours, _terms[term].Count);

    /// <summary>
    /// A term's whitened row is its error of prediction from its neighbours, over that error's deviation. Gives the terms' part of
    /// ln|K|, or NaN if one is singular.
    /// </summary>
    private double WhitenTerms(CovarianceModel model, int start, int count, GramMatrix gram)
    {
        using var systems = new NeighbourSystems(model, noise: 0, _neighbours);
        Span<double> site = stackalloc double[model.Dimension],
            row = stackalloc double[Data.Columns];
        double logDeterminant = 0;
        for (int first = start; first < start + count; first += Width)
        {
            int lanes = Math.Min(Width, start + count - first);
            systems.Clear();
            for (int lane = 0; lane < lanes; lane++)
            {
                _sites.GetPoint(_terms[first + lane].Slot, site);
                systems.Add(lane, site, _sites, Earlier(first + lane));
            }

            if (!systems.TrySolve(Pivots.Floor))
                return double.NaN;
            for (int lane = 0; lane < lanes; lane++)
            {
                double variance = systems.Variance(lane);
                if (!(variance > Pivots.Floor * model.Sill))
                    return double.NaN;
                ReadOnlySpan<int> earlier = Earlier(first + lane);
                for (int column = 0; column < row.Length; column++)
                {
                    double error = _rows[_terms[first + lane].Slot * row.Length + column];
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
