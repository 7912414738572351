using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Kriging from all the data. With K = L·Lᵀ, everything is whitened by L⁻¹, and the whitened trend is made orthonormal (Q). A target
/// with whitened covariances c and trend terms f has variance sill − |c|² + |f − Qᵀc|². Targets go through in panels.
/// </summary>
internal sealed unsafe class GlobalKriging : Kriging
{
    private const int PanelWidth = 32;

    private readonly Cholesky _factor;
    private readonly GramMatrix _trend;
    private readonly int _size,
        _terms;

    // The columns of Q, and then the whitened residuals from the trend, each as a row.
    private readonly double[] _directions;
    private readonly double[] _coefficients;

    public GlobalKriging(KrigingSetup setup, MemoryBudget memory, CancellationToken cancellation)
        : base(setup)
    {
        (_size, _terms) = (setup.Data.Count, setup.Basis.Terms);
        if (_size > KrigingOptions.MaxGlobalPoints)
        {
            throw new LimitExceededException(
                "maxGlobalPoints",
                Invariant(
                    $"The data have {_size} locations, and maxGlobalPoints is {KrigingOptions.MaxGlobalPoints}. Give neighbors, such as 32."
                )
            );
        }

        memory.Reserve(Cholesky.Bytes(_size) + 8.0 * PanelWidth * _size * (Cores.Count + 2), "Kriging without neighbors");
        _factor = new Cholesky(_size);
        if (!_factor.TryFactor(setup.Model, setup.Data.Sites, setup.Options.MeasurementError, KrigingSetup.PivotFloor, cancellation))
            throw setup.Singular();

        double[][] rows = DenseCovariance.WhitenedRows(_factor, _terms + 1, (i, row) =>
        {
            setup.Basis.Evaluate(setup.Data.Sites, setup.Data.Covariates, i, row);
            row[_terms] = setup.Data.Observed[i] - setup.Mean;
        });
        _trend = new GramMatrix(_terms + 1);
        Array.ForEach(rows, row => _trend.Add(row));
        if (!_trend.TryFactor(_terms))
            throw TrendBasis.Undetermined();

        _coefficients = [.. Enumerable.Range(0, _terms).Select(term => _trend[_terms, term])];
        _directions = new double[(_terms + 1) * _size];
        for (int i = 0; i < _size; i++)
        {
            _trend.Solve(rows[i].AsSpan(0, _terms));
            rows[i][_terms] -= TensorPrimitives.Dot<double>(rows[i].AsSpan(0, _terms), _coefficients);
            for (int term = 0; term <= _terms; term++)
                _directions[term * _size + i] = rows[i][term];
        }
    }

    // The dual form: one solve for each set, and then a dot product for each target.
    internal override void AddInterpolated(
        KrigingTargets targets,
        MatrixView values,
        int sets,
        double* fields,
        CancellationToken cancellation
    )
    {
        const int Rows = 24;
        int columns = LaneMath.RoundUp(sets, MatrixProduct.ColumnGroup),
            depth = _size + _terms;
        Cores.ForRanges(columns, MatrixProduct.ColumnGroup, (start, count) => ToDualWeights(values.From(0, start), count), cancellation);
        Cores.ForRanges(
            targets.Count,
            8 * Rows,
            (start, count) =>
            {
                using var buffer = new Scratch((long)Rows * (depth + columns));
                MatrixView covariances = new(buffer.Pointer, depth),
                    sums = new(covariances.Row(Rows), columns);
                Span<double> point = stackalloc double[Setup.Model.Dimension];
                for (int first = start; first < start + count; first += Rows)
                {
                    int rows = Math.Min(Rows, start + count - first);
                    for (int row = 0; row < rows; row++)
                    {
                        targets.Places.GetPoint(first + row, point);
                        CovarianceKernel.ToPoints(Setup.Model, point, Setup.Data.Sites, 0, _size, covariances.Row(row));
                        OrthonormalTerms(targets, first + row, new Span<double>(covariances.Row(row) + _size, _terms));
                    }

                    new Span<double>(sums.Row(0), Rows * columns).Clear();
                    MatrixProduct.Accumulate(sums, 1, covariances, values, rows, columns, depth);
                    for (int set = 0; set < sets; set++)
                    {
                        for (int row = 0; row < rows; row++)
                            fields[(long)set * targets.Count + first + row] += sums.Row(row)[set];
                    }
                }
            },
            cancellation
        );
    }

    private protected override void Predict(KrigingTargets targets, double* estimate, double* variance, CancellationToken cancellation) =>
        Cores.ForRanges(
            targets.Count,
            PanelWidth,
            (start, count) =>
            {
                using Scratch buffer = NewPanel(out MatrixView panel, out MatrixView sums);
                Span<int> datum = stackalloc int[count];
                FillCovariances(targets, start, datum, panel);
                Project(panel, 0, sums);
                Span<double> terms = stackalloc double[_terms];
                for (int j = 0; j < count; j++)
                {
                    OrthonormalTerms(targets, start + j, terms);
                    double value = Setup.Mean + sums.Row(_terms)[j],
                        error = Setup.Model.Sill - sums.Row(_terms + 1)[j];
                    for (int term = 0; term < _terms; term++)
                    {
                        value += terms[term] * _coefficients[term];
                        error += (terms[term] - sums.Row(term)[j]) * (terms[term] - sums.Row(term)[j]);
                    }

                    (estimate[start + j], variance[start + j]) =
                        datum[j] >= 0 ? (Setup.Data.Observed[datum[j]], 0) : (value, Math.Max(0, error));
                }
            },
            cancellation
        );

    // Dubrule's identities: with A the precision matrix after removing the trend, the residual is (A·z)ᵢ/Aᵢᵢ, with variance 1/Aᵢᵢ.
    private protected override void LeaveOneOut(double* estimate, double* variance, CancellationToken cancellation) =>
        Cores.ForRanges(
            _size,
            PanelWidth,
            (start, count) =>
            {
                using Scratch buffer = NewPanel(out MatrixView panel, out MatrixView sums);
                for (int j = 0; j < count; j++)
                    panel.Row(start + j)[j] = 1;
                Project(panel, start, sums);
                for (int j = 0; j < count; j++)
                {
                    double whole = sums.Row(_terms + 1)[j],
                        precision = whole;
                    for (int term = 0; term < _terms; term++)
                        precision -= sums.Row(term)[j] * sums.Row(term)[j];
                    // Nothing is left when the trend cannot do without this datum.
                    (estimate[start + j], variance[start + j]) =
                        precision > 1e-12 * whole
                            ? (
                                Setup.Data.Observed[start + j] - sums.Row(_terms)[j] / precision,
                                Math.Max(0, 1 / precision - Setup.Options.MeasurementError)
                            )
                            : (double.NaN, double.NaN);
                }
            },
            cancellation
        );

    private Scratch NewPanel(out MatrixView panel, out MatrixView sums)
    {
        Scratch buffer = Scratch.Zeroed((long)PanelWidth * (_size + _terms + 2));
        panel = new MatrixView(buffer.Pointer, PanelWidth);
        sums = panel.From(_size, 0);
        return buffer;
    }

    private void OrthonormalTerms(KrigingTargets targets, int index, Span<double> terms)
    {
        Setup.Basis.Evaluate(targets.Places, targets.Drift, index, terms);
        _trend.Solve(terms);
    }

    /// <summary>Writes each target's covariances as a column, and finds the datum, if any, at its location.</summary>
    private void FillCovariances(KrigingTargets targets, int start, Span<int> datum, MatrixView panel)
    {
        using var column = new Scratch(_size);
        Span<double> point = stackalloc double[Setup.Model.Dimension];
        for (int j = 0; j < datum.Length; j++)
        {
            targets.Places.GetPoint(start + j, point);
            CovarianceKernel.ToPoints(Setup.Model, point, Setup.Data.Sites, 0, _size, column.Pointer);
            datum[j] = Setup.ReturnsData
                ? MemoryMarshal.Cast<double, long>(column.Span).IndexOf(BitConverter.DoubleToInt64Bits(Setup.Model.Sill))
                : -1;
            double* source = column.Pointer,
                destination = panel.Row(0) + j;
            for (int i = 0; i < _size; i++)
                destination[i * PanelWidth] = source[i];
        }
    }

    /// <summary>Whitens the columns, and sums their products with each direction and, in the last row, with themselves.</summary>
    private void Project(MatrixView panel, int firstRow, MatrixView sums)
    {
        _factor.Solve(panel, PanelWidth, firstRow);
        fixed (double* directions = _directions)
            MatrixProduct.Accumulate(sums, 1, new MatrixView(directions, _size), panel, _terms + 1, PanelWidth, _size);
        for (int j = 0; j < PanelWidth; j += Vector<double>.Count)
        {
            Vector<double> squares = default;
            for (int i = firstRow; i < _size; i++)
                squares += Vector.Load(panel.Row(i) + j) * Vector.Load(panel.Row(i) + j);
            squares.Store(sums.Row(_terms + 1) + j);
        }
    }

    private void ToDualWeights(MatrixView values, int columns)
    {
        _factor.Solve(values, columns);
        MatrixView coefficients = values.From(_size, 0);
        fixed (double* directions = _directions)
        {
            for (int term = 0; term < _terms; term++)
            {
                new Span<double>(coefficients.Row(term), columns).Clear();
                MatrixProduct.Accumulate(
                    coefficients.From(term, 0),
                    1,
                    new MatrixView(directions + term * _size, 0),
                    values,
                    1,
                    columns,
                    _size
                );
                MatrixProduct.Accumulate(
                    values,
                    -1,
                    new MatrixView(directions + term * _size, 1),
                    coefficients.From(term, 0),
                    _size,
                    columns,
                    1
                );
            }
        }

        _factor.SolveTransposed(values, columns);
    }
}
