using System.Numerics;
using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// A workspace that finds the kriging weights of 8 targets at once, each from its own neighbours. A lane's result does not depend
/// on the other lanes. Local kriging, Vecchia's likelihood and conditional fields all rest on it. A round is <see cref="Clear"/>,
/// <c>Add</c> and <see cref="SetTrend"/> for each lane, <see cref="TrySolve"/>, and then reading the weights and variances.
/// </summary>
internal sealed unsafe class NeighbourSystems : IDisposable
{
    public const int Width = CholeskyBatch.Width;

    private readonly CovarianceModel _model;
    private readonly double _noise;
    private readonly int _capacity,
        _terms;
    private readonly Scratch _buffer;
    private readonly double* _offsets,
        _trendTerms,
        _matrix;
    private readonly int[] _counts = new int[Width];
    private readonly double[] _minPivots = new double[Width],
        _variances = new double[Width];
    private readonly GramMatrix _gram;
    private double* _weights;
    private double[]? _errors;

    /// <summary>Makes room for systems of up to this many neighbours, whose values carry this much noise.</summary>
    public NeighbourSystems(CovarianceModel model, double noise, int capacity, int trendTerms = 0)
    {
        (_model, _noise, _capacity, _terms, _gram) = (model, noise, capacity, trendTerms, new GramMatrix(trendTerms + 1));
        _buffer = new Scratch((long)Bytes(capacity, model.Dimension + trendTerms) / 8);
        _offsets = _buffer.Pointer;
        _trendTerms = _offsets + model.Dimension * (capacity + 1) * Width;
        _matrix = _trendTerms + trendTerms * (capacity + 1) * Width;
    }

    /// <summary>The size of a workspace whose neighbours each have this many coordinates and trend terms in all.</summary>
    public static double Bytes(int capacity, int rows) => 8.0 * (CholeskyBatch.RowStart(capacity + 1) + rows * (capacity + 1) * Width);

    public void Dispose() => _buffer.Dispose();

    public int Count(int lane) => _counts[lane];

    public double Weight(int lane, int neighbour) => _weights[neighbour * Width + lane];

    /// <summary>The kriging variance, or NaN if the neighbours cannot determine the trend.</summary>
    public double Variance(int lane) => _variances[lane];

    /// <summary>Empties every lane.</summary>
    public void Clear() => Array.Clear(_counts);

    /// <summary>Gives a lane a neighbour at this offset from its target.</summary>
    public void Add(int lane, ReadOnlySpan<double> offset)
    {
        for (int axis = 0; axis < offset.Length; axis++)
            Offsets(axis)[_counts[lane] * Width + lane] = offset[axis];
        _counts[lane]++;
    }

    /// <summary>Gives a lane these of the sites as neighbours.</summary>
    public void Add(int lane, ReadOnlySpan<double> target, PointSet sites, ReadOnlySpan<int> neighbours)
    {
        for (int axis = 0; axis < sites.Dimension; axis++)
        {
            ReadOnlySpan<double> coordinates = sites.Axis(axis);
            double* offsets = Offsets(axis) + _counts[lane] * Width + lane;
            for (int i = 0; i < neighbours.Length; i++)
                offsets[i * Width] = coordinates[neighbours[i]] - target[axis];
        }

        _counts[lane] += neighbours.Length;
    }

    /// <summary>Sets a neighbour's trend terms, in a basis where the target's are 1, 0, 0 and so on.</summary>
    public void SetTrend(int lane, int neighbour, ReadOnlySpan<double> terms)
    {
        for (int term = 0; term < _terms; term++)
            TrendTerm(term)[neighbour * Width + lane] = terms[term];
    }

    /// <summary>Gives a neighbour's value a variance of error of its own. If one has it, every neighbour must.</summary>
    public void SetError(int lane, int neighbour, double variance) =>
        (_errors ??= new double[_capacity * Width])[neighbour * Width + lane] = variance;

    /// <summary>Finds the weights. False if a system has a pivot below this share of the sill.</summary>
    public bool TrySolve(double pivotFloor)
    {
        int size = _counts.Max();
        FillMatrix(size);
        fixed (double* minPivots = _minPivots)
            CholeskyBatch.Factor(_matrix, size, minPivots);
        if (!(_minPivots.Min() > pivotFloor * _model.Sill))
            return false;

        _weights = _matrix + CholeskyBatch.RowStart(size);
        CholeskyBatch.Solve(_matrix, size, _weights);
        for (int term = 0; term < _terms; term++)
            CholeskyBatch.Solve(_matrix, size, TrendTerm(term));
        double* explained = stackalloc double[Width];
        CholeskyBatch.Dot(_weights, _weights, size, explained);
        for (int lane = 0; lane < Width; lane++)
            _variances[lane] = _model.Sill - explained[lane];
        if (_terms == 1)
            MakeUnbiasedForConstant(size);
        for (int lane = 0; _terms > 1 && lane < Width; lane++)
            _variances[lane] += MakeUnbiased(lane);

        CholeskyBatch.SolveTransposed(_matrix, size, _weights);
        return true;
    }

    private double* Offsets(int axis) => _offsets + axis * (_capacity + 1) * Width;

    private double* TrendTerm(int term) => _trendTerms + term * (_capacity + 1) * Width;

    /// <summary>
    /// The covariances among the neighbours, and in one more row those with the target. Missing neighbours are independent.
    /// </summary>
    private void FillMatrix(int size)
    {
        // The target and the missing neighbours are at offset 0. The trend terms lie after the offsets, and are cleared with them.
        for (int lane = 0; lane < Width; lane++)
        {
            for (int i = _counts[lane]; i <= size; i++)
            {
                for (int row = 0; row < _model.Dimension + _terms; row++)
                    Offsets(row)[i * Width + lane] = 0;
            }
        }

        PackedCovariances.Evaluate(_model, _offsets, (_capacity + 1) * Width, size, _matrix);
        for (int lane = 0; lane < Width; lane++)
        {
            for (int i = _counts[lane]; i < size; i++)
            {
                for (int j = 0; j < i; j++)
                    _matrix[CholeskyBatch.RowStart(i) + j * Width + lane] = 0;
                _matrix[CholeskyBatch.RowStart(size) + i * Width + lane] = 0;
            }
        }

        for (int i = 0; i < size; i++)
        {
            var diagonal = new Span<double>(_matrix + CholeskyBatch.RowStart(i) + i * Width, Width);
            diagonal.Fill(_model.Sill + _noise);
            if (_errors is not null)
                TensorPrimitives.Add(diagonal, _errors.AsSpan(i * Width, Width), diagonal);
        }
    }

    /// <summary>Corrects a lane's whitened weights so that they reproduce the trend, and gives the variance that this adds.</summary>
    private double MakeUnbiased(int lane)
    {
        Span<double> row = stackalloc double[_terms + 1],
            shortfall = stackalloc double[_terms];
        _gram.Clear();
        for (int i = 0; i < _counts[lane]; i++)
        {
            ReadTrend(lane, i, row);
            row[_terms] = _weights[i * Width + lane];
            _gram.Add(row);
        }

        // A term may be a repeat among the neighbours, as is a category that none of them has. That is harmless if the target agrees.
        _ = _gram.TryFactor(_terms);
        shortfall[0] = 1;
        if (!_gram.TrySolve(shortfall) || _gram.Rank(_terms) > _counts[lane])
            return double.NaN;
        for (int term = 0; term < _terms; term++)
            shortfall[term] -= _gram[_terms, term];
        for (int i = 0; i < _counts[lane]; i++)
        {
            ReadTrend(lane, i, row);
            _gram.Solve(row[.._terms]);
            _weights[i * Width + lane] += TensorPrimitives.Dot<double>(row[.._terms], shortfall);
        }

        return TensorPrimitives.SumOfSquares<double>(shortfall);
    }

    // Ordinary kriging is the common case, and needs no matrix.
    private void MakeUnbiasedForConstant(int size)
    {
        double* ones = TrendTerm(0),
            sums = stackalloc double[Width],
            multipliers = stackalloc double[Width];
        CholeskyBatch.Dot(ones, _weights, size, sums);
        CholeskyBatch.Dot(ones, ones, size, multipliers);
        for (int lane = 0; lane < Width; lane++)
        {
            multipliers[lane] = _counts[lane] == 0 ? double.NaN : (1 - sums[lane]) / multipliers[lane];
            _variances[lane] += multipliers[lane] * (1 - sums[lane]);
        }

        for (int lane = 0; lane < Width; lane += Vector<double>.Count)
        {
            for (int i = lane; i < size * Width; i += Width)
                (Vector.Load(_weights + i) + Vector.Load(multipliers + lane) * Vector.Load(ones + i)).Store(_weights + i);
        }
    }

    private void ReadTrend(int lane, int neighbour, Span<double> terms)
    {
        for (int term = 0; term < _terms; term++)
            terms[term] = TrendTerm(term)[neighbour * Width + lane];
    }
}
