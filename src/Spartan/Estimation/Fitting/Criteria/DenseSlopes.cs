using System.Numerics.Tensors;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The derivatives and the information of an exact likelihood, for K = L·Lᵀ and a derivative dK for each nudge.
/// </summary>
/// <remarks>
/// The derivatives are exact: tr(K⁻¹·dK) for ln|K|, and −Vᵀ·dK·V for the Gram matrix, where V = K⁻¹Y. The information is ½·tr(Bᵢ·Bⱼ),
/// where B is L⁻¹·dK·L⁻ᵀ with the whitened trend projected out on both sides. That trace is the sum of (Bᵢ·z)·(Bⱼ·z) over the unit
/// vectors z, which costs n³ for each nudge. With many rows a few fixed random vectors stand in for them (Hutchinson 1990), which is
/// right to some percent and does not move the maximum. K⁻¹ and dK are made a strip of rows at a time, and never kept.
/// </remarks>
internal sealed unsafe class DenseSlopes : IDisposable
{
    private const int StripRows = 4 * MatrixProduct.RowGroup,
        InverseColumns = 2 * MatrixProduct.ColumnGroup;

    private readonly LikelihoodRows _rows;
    private readonly TrialCovariance _covariance;
    private readonly Nudge[] _nudges;
    private readonly CancellationToken _cancellation;
    private readonly int _size,
        _probes,
        _width;
    private readonly Scratch _buffer;

    // L⁻¹. Then panels with a column for each column of Y and for each probe: W, which is those whitened, and V = L⁻ᵀ·W.
    private readonly MatrixView _inverse,
        _whitened,
        _solved;

    public DenseSlopes(LikelihoodRows rows, TrialCovariance covariance, Nudge[] nudges, int maxProbes, CancellationToken cancellation)
    {
        (_rows, _covariance, _nudges, _cancellation) = (rows, covariance, nudges, cancellation);
        (_size, _probes, _width) = (rows.Count, Math.Min(rows.Count, maxProbes), Width(rows, maxProbes));
        _buffer = Scratch.Zeroed(_size * (Stride(_size) + (2L + nudges.Length) * _width));
        _inverse = new MatrixView(_buffer.Pointer, Stride(_size));
        _whitened = new MatrixView(_inverse.Row(_size), _width);
        _solved = _whitened.From(_size, 0);
    }

    private int Columns => _rows.Columns;

    public static double Bytes(LikelihoodRows rows, int maxProbes, int nudges) =>
        8.0 * (rows.Count + 4 * StripRows * Cores.Count) * Stride(rows.Count)
        + 8.0 * rows.Count * (2 + nudges) * Width(rows, maxProbes)
        + LikelihoodSums.Bytes(rows.Columns, nudges);

    public void AddTo(LikelihoodSums sums, Cholesky factor, WhitenedRows whitened)
    {
        Invert(factor);
        double[][] trend = OrthonormalTrend(whitened);
        WritePanel(whitened, trend);
        ForEachStrip((first, count) => MultiplyByInverseTransposed(first, count, _whitened, _width, _solved.From(first, 0)));

        double[][] traces = new double[(_size + StripRows - 1) / StripRows][];
        ForEachStrip((first, count) => traces[first / StripRows] = DifferentiateStrip(first, count));
        Cores.For(
            _nudges.Length,
            nudge =>
            {
                sums.LogDeterminantSlopes[nudge] = traces.Sum(strip => strip[nudge]);
                SubtractGramSlope(nudge, sums.GramSlopes[nudge]);
                factor.Solve(Product(nudge), _width, firstRow: 0, _cancellation);
                ProjectOut(trend, Product(nudge));
            },
            _cancellation
        );
        AddInformation(sums.Information);
    }

    public void Dispose() => _buffer.Dispose();

    private static int Width(LikelihoodRows rows, int maxProbes) =>
        LaneMath.RoundUp(rows.Columns + Math.Min(rows.Count, maxProbes), MatrixProduct.ColumnGroup);

    // The extra cache line keeps the rows out of each other's cache sets.
    private static int Stride(int size) => LaneMath.RoundUp(size, InverseColumns) + 8;

    /// <summary>A panel that holds dK·V, and later B·z in the probes' columns. For the scale B is 1, so its panel is W.</summary>
    private MatrixView Product(int nudge) => nudge == _nudges.Length ? _whitened : _solved.From((1L + nudge) * _size, 0);

    private Span<double> Probes(MatrixView panel, int row) => new(panel.Row(row) + Columns, _probes);

    private void ForEachStrip(Action<int, int> body) => Cores.ForRanges(_size, StripRows, body, _cancellation);

    private void Invert(Cholesky factor)
    {
        for (int i = 0; i < _size; i++)
            _inverse.Row(i)[i] = 1;
        Cores.ForRanges(
            _size,
            InverseColumns,
            (first, _) => factor.Solve(_inverse.From(0, first), InverseColumns, first, _cancellation),
            _cancellation
        );
    }

    /// <summary>An orthonormal basis of the whitened trend, as a row of terms for each datum.</summary>
    private double[][] OrthonormalTrend(WhitenedRows whitened)
    {
        var gram = new GramMatrix(Columns);
        whitened.AddTo(gram);
        // A covariate that varies only among replicates is a repeat here, and is left out.
        _ = gram.TryFactor(Columns - 1);
        double[][] trend = [.. Enumerable.Range(0, _size).Select(i => whitened[i][..^1].ToArray())];
        Array.ForEach(trend, terms => gram.Solve(terms));
        return trend;
    }

    private void WritePanel(WhitenedRows whitened, double[][] trend)
    {
        var signs = new Random(Seed: 0);
        double length = 1 / Math.Sqrt(_probes);
        for (int i = 0; i < _size; i++)
        {
            whitened[i].CopyTo(new Span<double>(_whitened.Row(i), Columns));
            Span<double> probes = Probes(_whitened, i);
            if (_probes == _size)
                probes[i] = 1;
            for (int j = 0; _probes < _size && j < _probes; j++)
                probes[j] = signs.Next(2) == 0 ? length : -length;
        }

        ProjectOut(trend, _whitened);
    }

    private void ProjectOut(double[][] trend, MatrixView panel)
    {
        double[] along = new double[_probes];
        for (int term = 0; term < Columns - 1; term++)
        {
            _cancellation.ThrowIfCancellationRequested();
            Array.Clear(along);
            for (int i = 0; i < _size; i++)
                TensorPrimitives.MultiplyAdd(Probes(panel, i), trend[i][term], along, along);
            for (int i = 0; i < _size; i++)
                TensorPrimitives.MultiplyAdd(along, -trend[i][term], Probes(panel, i), Probes(panel, i));
        }
    }

    /// <summary>Adds a strip of the rows of L⁻ᵀ·matrix. L⁻ᵀ is upper triangular, so the matrix's earlier rows play no part.</summary>
    private void MultiplyByInverseTransposed(int first, int count, MatrixView matrix, int columns, MatrixView strip)
    {
        int depth = _size - first;
        using var buffer = new Scratch((long)count * depth);
        var transposed = new MatrixView(buffer.Pointer, depth);
        for (int k = 0; k < depth; k++)
        {
            for (int i = 0; i < count; i++)
                transposed.Row(i)[k] = _inverse.Row(first + k)[first + i];
        }

        MatrixProduct.Accumulate(strip, 1, transposed, matrix.From(first, 0), count, columns, depth);
    }

    /// <summary>Writes a strip of each dK·V, and gives the strip's part of each tr(K⁻¹·dK).</summary>
    private double[] DifferentiateStrip(int first, int count)
    {
        int stride = Stride(_size);
        using Scratch buffer = Scratch.Zeroed(3L * count * stride);
        MatrixView precision = new(buffer.Pointer, stride),
            field = precision.From(count, 0),
            slope = field.From(count, 0);
        MultiplyByInverseTransposed(first, count, _inverse, LaneMath.RoundUp(first + count, MatrixProduct.ColumnGroup), precision);
        WriteCovariances(_covariance.Field, first, count, field);

        double[] traces = new double[_nudges.Length];
        foreach ((int number, (TrialCovariance nudged, double step)) in _nudges.Index())
        {
            if (nudged.Field != _covariance.Field)
            {
                WriteCovariances(nudged.Field, first, count, slope);
                for (int i = 0; i < count; i++)
                {
                    var row = new Span<double>(slope.Row(i), _size);
                    TensorPrimitives.Subtract(row, new Span<double>(field.Row(i), _size), row);
                    int diagonal = first + i;
                    double below = TensorPrimitives.Dot<double>(row[..diagonal], new Span<double>(precision.Row(i), diagonal));
                    traces[number] += (2 * below + row[diagonal] * precision.Row(i)[diagonal]) / step;
                }

                MatrixProduct.Accumulate(Product(number).From(first, 0), 1 / step, slope, _solved, count, _width, _size);
            }

            for (int row = first; nudged.Nugget != _covariance.Nugget && row < first + count; row++)
            {
                double noiseSlope = _rows.NoiseAt(row).PerNugget * (nudged.Nugget - _covariance.Nugget) / step;
                traces[number] += noiseSlope * precision.Row(row - first)[row];
                var product = new Span<double>(Product(number).Row(row), _width);
                TensorPrimitives.MultiplyAdd(new Span<double>(_solved.Row(row), _width), noiseSlope, product, product);
            }
        }

        return traces;
    }

    private void WriteCovariances(CovarianceModel model, int first, int count, MatrixView strip)
    {
        Span<double> site = stackalloc double[model.Dimension];
        for (int i = 0; i < count; i++)
        {
            int row = first + i;
            _rows.Sites.GetPoint(row, site);
            // Lag 0 would only send the table down its slow path.
            CovarianceKernel.ToPoints(model, site, _rows.Sites, 0, row, strip.Row(i));
            CovarianceKernel.ToPoints(model, site, _rows.Sites, row + 1, _size - row - 1, strip.Row(i) + row + 1);
            strip.Row(i)[row] = model.Variance;
        }
    }

    private void SubtractGramSlope(int nudge, double[] slope)
    {
        for (int i = 0; i < _size; i++)
        {
            double* solved = _solved.Row(i),
                product = Product(nudge).Row(i);
            for (int row = 0; row < Columns; row++)
            {
                for (int column = 0; column < Columns; column++)
                    slope[row * Columns + column] -= solved[row] * product[column];
            }
        }
    }

    private void AddInformation(double[,] information)
    {
        for (int i = 0; i <= _nudges.Length; i++)
        {
            _cancellation.ThrowIfCancellationRequested();
            for (int j = 0; j <= i; j++)
            {
                for (int row = 0; row < _size; row++)
                    information[i, j] += TensorPrimitives.Dot<double>(Probes(Product(i), row), Probes(Product(j), row)) / 2;
            }
        }
    }
}
