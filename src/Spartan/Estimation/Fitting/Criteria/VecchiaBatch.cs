using System.Numerics.Tensors;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// A workspace for 8 terms of Vecchia's likelihood at once, with their derivatives and information, after Guinness (2021).
/// </summary>
/// <remarks>
/// A term's points are its m neighbours and then its own site, with covariance matrix K = L·Lᵀ. The last entry of z = L⁻¹·y is the
/// whitened error of predicting the row from its neighbours, and the last pivot is that error's variance. All the derivatives come
/// from one vector for each nudge: v, the last column of L⁻¹·dK·L⁻ᵀ. With sums over the neighbours,
/// d ln(variance) = vₘ, dzₘ = −(Σ vₖzₖ + ½vₘzₘ), and the information between two nudges is Σ vₖv′ₖ + ½vₘv′ₘ.
/// </remarks>
internal sealed unsafe class VecchiaBatch : IDisposable
{
    public const int Width = CholeskyBatch.Width;

    private readonly OrderedSamples _samples;
    private readonly TrialCovariance _covariance;
    private readonly Nudge[] _nudges;
    private readonly int _last,
        _columns;
    private readonly int[] _counts = new int[Width];
    private readonly Scratch _buffer;

    // Two matrices, and then vectors of an entry for each point: the noise and its change with the nugget, L⁻ᵀ's last column,
    // a coordinate for each axis, z for each column of the rows, and v for each nudge.
    private readonly double* _factor,
        _nudged,
        _noise,
        _noisePerNugget,
        _weights,
        _offsets,
        _whitened,
        _slopes;

    public VecchiaBatch(OrderedSamples samples, int neighbours, TrialCovariance covariance, Nudge[] nudges)
    {
        (_samples, _last, _covariance, _nudges, _columns) = (samples, neighbours, covariance, nudges, samples.Rows.Columns);
        _buffer = new Scratch((long)Bytes(samples.Rows, neighbours, nudges.Length) / 8);
        _factor = _buffer.Pointer;
        _nudged = _factor + CholeskyBatch.RowStart(Size);
        _noise = _nudged + CholeskyBatch.RowStart(Size);
        _noisePerNugget = _noise + VectorLength;
        _weights = _noisePerNugget + VectorLength;
        _offsets = _weights + VectorLength;
        _whitened = _offsets + samples.Sites.Dimension * VectorLength;
        _slopes = _whitened + _columns * VectorLength;
    }

    private int Size => _last + 1;

    private int VectorLength => Size * Width;

    public static double Bytes(LikelihoodRows rows, int neighbours, int nudges) =>
        8.0 * (2 * CholeskyBatch.RowStart(neighbours + 1) + (3 + rows.Sites.Dimension + rows.Columns + nudges) * (neighbours + 1) * Width);

    public void Dispose() => _buffer.Dispose();

    /// <summary>
    /// Gives a lane its term. A missing neighbour stands at the term's own site, and is later made independent of the rest.
    /// </summary>
    public void Set(int lane, int slot, ReadOnlySpan<int> neighbours)
    {
        _counts[lane] = neighbours.Length;
        Span<int> slots = stackalloc int[Size];
        slots.Fill(slot);
        neighbours.CopyTo(slots);
        for (int axis = 0; axis < _samples.Sites.Dimension; axis++)
        {
            ReadOnlySpan<double> coordinates = _samples.Sites.Axis(axis);
            double* offsets = _offsets + axis * VectorLength + lane;
            for (int i = 0; i < slots.Length; i++)
                offsets[i * Width] = coordinates[slots[i]] - coordinates[slot];
        }

        for (int i = 0, at = lane; i < slots.Length; i++, at += Width)
        {
            RowNoise noise = _samples.NoiseAt(slots[i]);
            _noisePerNugget[at] = noise.PerNugget;
            _noise[at] = noise.With(_covariance.Nugget);
            ReadOnlySpan<double> row = _samples[slots[i]];
            for (int column = 0; column < row.Length; column++)
                _whitened[column * VectorLength + at] = row[column];
        }
    }

    /// <summary>Adds the first lanes' terms. False if one is singular.</summary>
    public bool TryAddTo(LikelihoodSums sums, int lanes)
    {
        double* minPivots = stackalloc double[Width];
        Fill(_covariance, _factor);
        CholeskyBatch.Factor(_factor, Size, minPivots);
        if (!(TensorPrimitives.Min<double>(new Span<double>(minPivots, Width)) > Pivots.Floor * _covariance.Sill))
            return false;
        for (int column = 0; column < _columns; column++)
            CholeskyBatch.Solve(_factor, Size, Whitened(column));
        if (_nudges.Length > 0)
            Differentiate();

        Span<double> row = stackalloc double[_columns],
            logSlopes = stackalloc double[_nudges.Length + 1];
        logSlopes[^1] = 1;
        for (int lane = 0; lane < lanes; lane++)
        {
            for (int column = 0; column < _columns; column++)
                row[column] = Last(Whitened(column))[lane];
            for (int nudge = 0; nudge < _nudges.Length; nudge++)
                logSlopes[nudge] = Last(Slopes(nudge))[lane];
            double reciprocalDeviation = Last(_factor + CholeskyBatch.RowStart(_last))[lane];
            sums.Gram.Add(row);
            sums.AddVariance(count: 1, 1 / (reciprocalDeviation * reciprocalDeviation), logSlopes);
        }

        for (int nudge = 0; nudge < _nudges.Length; nudge++)
            AddNeighbourSums(sums, nudge, lanes);
        return true;
    }

    private double* Whitened(int column) => _whitened + column * VectorLength;

    private double* Slopes(int nudge) => _slopes + nudge * VectorLength;

    private double* Last(double* vector) => vector + _last * Width;

    private void Fill(TrialCovariance covariance, double* matrix)
    {
        PackedCovariances.Evaluate(covariance.Field, _offsets, VectorLength, _last, matrix);
        double variance = covariance.Field.Variance,
            nuggetChange = covariance.Nugget - _covariance.Nugget;
        for (int i = 0; i < Size; i++)
        {
            double* diagonal = matrix + CholeskyBatch.RowStart(i);
            for (int at = i * Width; at < (i + 1) * Width; at++)
                diagonal[at] = variance + _noise[at] + nuggetChange * _noisePerNugget[at];
        }

        for (int lane = 0; lane < Width; lane++)
        {
            for (int missing = _counts[lane]; missing < _last; missing++)
            {
                for (int j = 0; j < missing; j++)
                    matrix[CholeskyBatch.RowStart(missing) + j * Width + lane] = 0;
                matrix[CholeskyBatch.RowStart(_last) + missing * Width + lane] = 0;
            }
        }
    }

    /// <summary>Writes each v. For K itself that column is the last unit vector, so the nudged matrix alone gives the difference.</summary>
    private void Differentiate()
    {
        new Span<double>(_weights, VectorLength).Clear();
        new Span<double>(Last(_weights), Width).Fill(1);
        CholeskyBatch.SolveTransposed(_factor, Size, _weights);
        for (int nudge = 0; nudge < _nudges.Length; nudge++)
        {
            (TrialCovariance nudged, double step) = _nudges[nudge];
            var slopes = new Span<double>(Slopes(nudge), VectorLength);
            if (nudged.Field == _covariance.Field)
            {
                TensorPrimitives.Multiply(
                    new Span<double>(_weights, VectorLength),
                    new Span<double>(_noisePerNugget, VectorLength),
                    slopes
                );
                CholeskyBatch.Solve(_factor, Size, Slopes(nudge));
                TensorPrimitives.Multiply(slopes, (nudged.Nugget - _covariance.Nugget) / step, slopes);
                continue;
            }

            Fill(nudged, _nudged);
            CholeskyBatch.Multiply(_nudged, Size, _weights, Slopes(nudge));
            CholeskyBatch.Solve(_factor, Size, Slopes(nudge));
            TensorPrimitives.Subtract(slopes[^Width..], 1, slopes[^Width..]);
            TensorPrimitives.Multiply(slopes, 1 / step, slopes);
        }
    }

    private void AddNeighbourSums(LikelihoodSums sums, int nudge, int lanes)
    {
        double* dots = stackalloc double[Width],
            slopes = Slopes(nudge);
        for (int other = 0; other <= nudge; other++)
        {
            CholeskyBatch.Dot(slopes, Slopes(other), _last, dots);
            sums.Information[nudge, other] += TensorPrimitives.Sum<double>(new Span<double>(dots, lanes));
        }

        double[] gramSlope = sums.GramSlopes[nudge];
        for (int column = 0; column < _columns; column++)
        {
            CholeskyBatch.Dot(slopes, Whitened(column), _last, dots);
            for (int lane = 0; lane < lanes; lane++)
            {
                // The derivative of z·zᵀ is the symmetric part of 2·dz·zᵀ.
                double twiceSlope = -2 * dots[lane] - Last(slopes)[lane] * Last(Whitened(column))[lane];
                for (int other = 0; other < _columns; other++)
                    gramSlope[column * _columns + other] += twiceSlope * Last(Whitened(other))[lane];
            }
        }
    }
}
