using System.Runtime.CompilerServices;
using Spartan.Models;
using Spartan.Numerics;
using static Spartan.Estimation.SiteBlocks;

namespace Spartan.Estimation;

/// <summary>
/// Sums over the pairs of sites in each distance bin. It goes through pairs of <see cref="SiteBlocks"/>: those beyond the largest
/// lag are skipped, and the rest touch only a few bins each.
/// </summary>
internal sealed unsafe class PairSums
{
    private readonly VariogramOptions _options;
    private readonly double _maxLag,
        _binWidth;
    private readonly Sector? _sector;
    private readonly CovarianceModel? _model;
    private readonly SiteBlocks _blocks;

    /// <summary>
    /// The samples' one covariate, if they have it, is their group. With a model, its mean differences stand for the values'.
    /// </summary>
    public PairSums(Samples samples, VariogramOptions options, double maxLag, CovarianceModel? model, CancellationToken cancellation)
    {
        (_options, _maxLag, _binWidth) = (options, maxLag, maxLag / options.Bins);
        (_sector, _model, _blocks) = (Sector.Of(options), model, new SiteBlocks(samples, cancellation));
    }

    /// <summary>About how many pairs <see cref="Compute"/> will visit, from a sample of the blocks.</summary>
    public double PairsToVisit(CancellationToken cancellation)
    {
        int stride = 1 + _blocks.Count / 256,
            sampled = 0;
        double near = 0;
        for (int a = 0; a < _blocks.Count; a += stride, sampled++)
        {
            cancellation.ThrowIfCancellationRequested();
            near += Enumerable.Range(0, _blocks.Count).Count(b => _blocks.Separation(a, b).Nearest <= _maxLag);
        }

        return near / sampled * _blocks.Count * BlockSize * BlockSize / 2;
    }

    public Bin[] Compute(CancellationToken cancellation)
    {
        // A fixed number of partial sums, added in order, makes the result the same on any number of cores.
        var parts = new Bin[Math.Min(_blocks.Count, 128)][];
        Cores.For(
            parts.Length,
            part =>
            {
                parts[part] = new Bin[_options.Bins];
                fixed (double* blocks = _blocks.Rows)
                {
                    for (int a = part; a < _blocks.Count; a += parts.Length)
                    {
                        cancellation.ThrowIfCancellationRequested();
                        for (int b = a; b < _blocks.Count; b++)
                            AddBlocks(blocks, a, b, parts[part]);
                    }
                }
            },
            cancellation
        );
        return [.. Enumerable.Range(0, _options.Bins).Select(bin => parts.Aggregate(default(Bin), (sum, part) => sum + part[bin]))];
    }

    private void AddBlocks(double* blocks, int a, int b, Bin[] bins)
    {
        (double Nearest, double Furthest) separation = _blocks.Separation(a, b);
        if (separation.Nearest > _maxLag)
            return;
        int first = (int)Math.Min(separation.Nearest / _binWidth, bins.Length - 1),
            last = (int)Math.Min(separation.Furthest / _binWidth, bins.Length - 1);
        Lanes.Run(new AddBlocksKernel(this, blocks, a, b, first, last, bins));
    }

    [SkipLocalsInit]
    private void AddBlocks<V>(double* blocks, int blockA, int blockB, int firstBin, int lastBin, Bin[] bins)
        where V : unmanaged, ILanes<V>
    {
        const int MaxPairs = 1024;
        double* distances = stackalloc double[MaxPairs + BlockSize],
            differences = stackalloc double[MaxPairs + BlockSize],
            numbers = stackalloc double[MaxPairs + BlockSize],
            a = blocks + (long)blockA * BlockLength,
            b = blocks + (long)blockB * BlockLength;
        int width = LaneMath.RoundUp(_blocks.Lengths[blockB], V.Count);
        for (int row = 0; row < _blocks.Lengths[blockA]; )
        {
            int pairs = 0;
            for (; row < _blocks.Lengths[blockA] && pairs < MaxPairs; row++, pairs += width)
            {
                MeasureRow<V>(a + row, b, width, distances + pairs, differences + pairs, numbers + pairs);
                if (_model is not null)
                    ExpectRow(_model, a + row, b, differences + pairs);
                // Within one block, each pair counts once.
                if (a == b)
                    new Span<double>(numbers + pairs, row + 1).Fill(-1);
            }

            // A masked pass for each bin beats scattering single pairs until the bins are many.
            if (lastBin - firstBin < 2 * V.Count)
            {
                for (int bin = firstBin; bin <= lastBin; bin++)
                    bins[bin] += SumOfBin<V>(bin, distances, differences, numbers, pairs);
                continue;
            }

            for (int i = 0; i < pairs; i++)
            {
                if (numbers[i] >= 0)
                    bins[(int)numbers[i]] += new Bin(1, distances[i], differences[i]);
            }
        }
    }

    /// <summary>
    /// For one site against a block: each distance, each difference as the estimator sums it, and each bin (−1 for none).
    /// </summary>
    private void MeasureRow<V>(double* site, double* block, int count, double* distances, double* differences, double* numbers)
        where V : unmanaged, ILanes<V>
    {
        bool robust = _options.Estimator == VariogramEstimator.Cressie,
            grouped = _options.Groups is not null;
        Sector? sector = _sector;
        V zero = V.Of(0),
            lastBin = V.Of(_options.Bins - 1),
            width = V.Of(_binWidth),
            beyond = V.Of(Math.BitIncrement(_maxLag));
        for (int j = 0; j < count; j += V.Count)
        {
            V x = V.Load(block + j) - V.Of(site[0]),
                y = V.Load(block + BlockSize + j) - V.Of(site[BlockSize]);
            V z = V.Load(block + 2 * BlockSize + j) - V.Of(site[2 * BlockSize]),
                distance = V.Sqrt(x * x + y * y + z * z);
            V difference = V.Load(block + ValueRow * BlockSize + j) - V.Of(site[ValueRow * BlockSize]),
                square = difference * difference;

            // Bins are closed above, and distance 0 is in the first.
            V number = V.Of(-1) - V.Floor(zero - distance / width);
            number = V.Select(V.LessThan(number, zero), zero, V.Select(V.LessThan(lastBin, number), lastBin, number));
            number = V.Select(V.LessThan(distance, beyond), number, V.Of(-1));
            if (sector is not null)
                number = V.Select(sector.Excludes(x, y, z), V.Of(-1), number);
            if (grouped)
            {
                V apart = V.Load(block + GroupRow * BlockSize + j) - V.Of(site[GroupRow * BlockSize]);
                number = V.Select(V.LessThan(zero, apart * apart), V.Of(-1), number);
            }

            distance.Store(distances + j);
            (robust ? V.Sqrt(V.Sqrt(square)) : square).Store(differences + j);
            number.Store(numbers + j);
        }
    }

    /// <summary>The squared differences that a model expects. The values are then the variances of the measurement errors.</summary>
    [SkipLocalsInit]
    private static void ExpectRow(CovarianceModel model, double* site, double* block, double* squares)
    {
        double* lags = stackalloc double[Axes * CovarianceKernel.Batch];
        for (int axis = 0; axis < model.Dimension; axis++)
        {
            for (int j = 0; j < BlockSize; j++)
            {
                lags[axis * CovarianceKernel.Batch + j] =
                    block[axis * BlockSize + j] - site[axis * BlockSize] is var lag && double.IsNaN(lag) ? 0 : lag;
            }
        }

        // Rows at one location are replicates, which differ by the nugget too.
        if (model.Parts.Length > 0)
            CovarianceKernel.WithoutNugget(model.Parts, lags, BlockSize, squares);
        for (int j = 0; j < BlockSize; j++)
        {
            squares[j] =
                2 * (model.Sill - (model.Parts.Length > 0 ? squares[j] : 0)) + site[ValueRow * BlockSize] + block[ValueRow * BlockSize + j];
        }
    }

    private static Bin SumOfBin<V>(int bin, double* distances, double* differences, double* numbers, int count)
        where V : unmanaged, ILanes<V>
    {
        V pairs = default,
            distanceSum = default,
            differenceSum = default,
            below = V.Of(bin - 0.5),
            above = V.Of(bin + 0.5);
        for (int i = 0; i < count; i += V.Count)
        {
            V number = V.Load(numbers + i),
                inside = V.LessThan(below, number) & V.LessThan(number, above);
            pairs += inside & V.Of(1);
            distanceSum += inside & V.Load(distances + i);
            differenceSum += inside & V.Load(differences + i);
        }

        return new Bin(V.Sum(pairs), V.Sum(distanceSum), V.Sum(differenceSum));
    }

    public readonly record struct Bin(double Pairs, double Distances, double Differences)
    {
        public static Bin operator +(Bin a, Bin b) => new(a.Pairs + b.Pairs, a.Distances + b.Distances, a.Differences + b.Differences);
    }

    private readonly struct AddBlocksKernel(PairSums sums, double* blocks, int a, int b, int firstBin, int lastBin, Bin[] bins)
        : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => sums.AddBlocks<V>(blocks, a, b, firstBin, lastBin, bins);
    }
}
