using System.Numerics;
using System.Numerics.Tensors;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The factored kriging system of one set of data, which any number of targets can share. With K = L·Lᵀ, everything is whitened by
/// L⁻¹, and the whitened trend is made orthonormal (Q). The system depends on its data alone, and each right-hand side is solved
/// apart from the others, so a target's answer does not depend on its company.
/// </summary>
internal sealed unsafe class DenseSystem
{
    private readonly CovarianceModel _model;
    private readonly Cholesky _factor;
    private readonly TrendBasis _basis;
    private readonly GramMatrix _trend;

    // The columns of Q, and then the whitened residuals from the trend, each as a row.
    private readonly double[] _directions;

    private DenseSystem(KrigingSetup setup, Selection members, Samples data, Cholesky factor, CancellationToken cancellation)
    {
        (_model, Members, Data, _factor) = (setup.Model, members, data, factor);
        _basis = setup.BasisFor(data, cancellation);
        if (!factor.TryFactor(_model, data.Sites, i => setup.ErrorAt(members[i]), Pivots.Floor * _model.Sill, cancellation))
            throw setup.Singular();

        void WriteRow(int i, Span<double> row)
        {
            _basis.Evaluate(data.Sites, data.Covariates, i, row);
            row[Terms] = data.Observed[i] - setup.Mean;
        }

        using var rows = new WhitenedRows(factor, Terms + 1, WriteRow, cancellation);
        _trend = new GramMatrix(Terms + 1);
        rows.AddTo(_trend);
        bool hasRepeat = !_trend.TryFactor(Terms),
            isFlattened = _basis.FlattensATermOf(setup.Basis);
        DeterminesTrend = !hasRepeat && !isFlattened;
        _directions = new double[(Terms + 1) * Size];
        if (isFlattened)
        {
            Array.Fill(_directions, double.NaN);
            return;
        }

        for (int i = 0; i < Size; i++)
        {
            _trend.Regress(rows[i]);
            for (int term = 0; term <= Terms; term++)
                _directions[term * Size + i] = rows[i][term];
        }
    }

    private DenseSystem(KrigingSetup setup, Selection members, Samples data, Cholesky factor, GramMatrix trend, double[] directions) =>
        (_model, _basis, Members, Data, _factor, _trend, _directions) = (
            setup.Model,
            setup.Basis,
            members,
            data,
            factor,
            trend,
            directions
        );

    /// <summary>The factored FᵀK⁻¹F.</summary>
    public GramMatrix Trend => _trend;

    /// <summary>Which of the setup's data these are.</summary>
    public Selection Members { get; }

    public Samples Data { get; }

    public int Size => Data.Count;

    public int Terms => _basis.Terms;

    /// <summary>Whether the data determine every term. If not, the answer is NaN at any target that needs one which they do not.</summary>
    public bool DeterminesTrend { get; }

    /// <summary>What a system of this size takes, with one job at work on it on this many cores.</summary>
    public static double Bytes(int size, int terms, int cores) =>
        Cholesky.Bytes(size)
        + 2 * WhitenedRows.Bytes(size, terms + 1)
        + Interpolation.SharedBytes(size, terms)
        + cores * Math.Max(Panel.Bytes(size, terms), Interpolation.BytesPerCore(size, terms));

    public static DenseSystem OfAllData(KrigingSetup setup, CancellationToken cancellation) =>
        new(setup, Selection.All(setup.Data.Count), setup.Data, new Cholesky(setup.Data.Count), cancellation);

    /// <summary>The system of some of the data, which is good until its storage is used again.</summary>
    public static DenseSystem Of(KrigingSetup setup, int[] members, Cholesky storage, CancellationToken cancellation)
    {
        storage.Resize(members.Length);
        return new DenseSystem(setup, Selection.Of(members), setup.Data.Take(members, cancellation), storage, cancellation);
    }

    /// <summary>
    /// The system of some places that stand for all the data, and whose values are unknown, so that only its variances mean anything.
    /// The trend is as well known as all the data know it. The system is good until its storage is used again.
    /// </summary>
    public static DenseSystem ForVariances(
        KrigingSetup setup,
        Selection members,
        PointSet places,
        Func<int, double> noiseAt,
        WhitenedRows.RowWriter writeTerms,
        GramMatrix trend,
        Cholesky storage,
        CancellationToken cancellation
    )
    {
        // Groups have less noise than the data that were found not to be singular, so only a pivot that is not positive is refused.
        if (!storage.TryFactor(setup.Model, places, noiseAt, minPivot: 0, cancellation))
            throw setup.Singular();
        (int size, int terms) = (places.Count, setup.Basis.Terms);
        double[] directions = new double[(terms + 1) * size];
        using var rows = new WhitenedRows(storage, terms, writeTerms, cancellation);
        for (int i = 0; i < size; i++)
        {
            trend.Solve(rows[i]);
            for (int term = 0; term < terms; term++)
                directions[term * size + i] = rows[i][term];
        }

        return new DenseSystem(setup, members, new Samples(places, new double[size]), storage, trend, directions);
    }

    /// <summary>Writes a target's covariance with each datum.</summary>
    public void WriteCovariances(KrigingTargets targets, int target, double* covariances)
    {
        Span<double> point = stackalloc double[_model.Dimension];
        targets.Places.GetPoint(target, point);
        CovarianceKernel.ToPoints(_model, point, Data.Sites, 0, Size, covariances);
    }

    /// <summary>Writes a target's trend terms, in the basis of Q.</summary>
    public void WriteTerms(KrigingTargets targets, int target, Span<double> terms)
    {
        _basis.Evaluate(targets.Places, targets.Drift, target, terms);
        if (!_trend.TrySolve(terms))
            terms.Fill(double.NaN);
    }

    /// <summary>The same, averaged over a block.</summary>
    public void WriteMeanTerms(BlockPoints block, Span<double> terms)
    {
        Span<double> atPoint = stackalloc double[Terms];
        terms.Clear();
        for (int i = 0; i < block.Count; i++)
        {
            _basis.Evaluate(block.Points, block.Drift, i, atPoint);
            TensorPrimitives.MultiplyAdd(atPoint, block.Weights[i], terms, terms);
        }

        if (block.Count == 0 || !_trend.TrySolve(terms))
            terms.Fill(double.NaN);
    }

    /// <summary>
    /// Kriges a column of a projected panel. With whitened covariances c and trend terms f, the variance is the target's own, less |c|²,
    /// plus |f − Qᵀc|². That shortfall f − Qᵀc takes the place of Qᵀc in the panel.
    /// </summary>
    public (double Estimate, double Variance) Predict(Panel panel, int column, double mean, double ownVariance)
    {
        ReadOnlySpan<double> terms = panel.Terms(column),
            coefficients = _trend.Coefficients;
        double estimate = mean + panel.WithResiduals[column],
            variance = ownVariance - panel.SquaredLengths[column];
        for (int term = 0; term < terms.Length; term++)
        {
            double shortfall = panel.Products.Row(term)[column] = terms[term] - panel.Products.Row(term)[column];
            estimate += terms[term] * coefficients[term];
            variance += shortfall * shortfall;
        }

        return (estimate, variance);
    }

    /// <summary>The dual weights of some values, less a mean.</summary>
    public double[] DualWeights(double[] values, double mean, CancellationToken cancellation)
    {
        using var panel = new Panel(this, columns: 1);
        for (int i = 0; i < Size; i++)
            *panel.Columns.Row(i) = values[i] - mean;
        ToDualWeights(panel.Columns, panel.Width, cancellation);
        return [.. Enumerable.Range(0, Size + Terms).Select(row => *panel.Columns.Row(row))];
    }

    /// <summary>The weights of simple kriging, for a target with these covariances.</summary>
    public double[] SimpleWeights(double[] covariances, CancellationToken cancellation)
    {
        using var panel = new Panel(this, columns: 1);
        panel.SetColumn(0, covariances);
        Project(panel, firstRow: 0, cancellation);
        ToSimpleWeights(panel, cancellation);
        return [.. Enumerable.Range(0, Size).Select(row => *panel.Columns.Row(row))];
    }

    /// <summary>Turns a projected panel's columns into those weights.</summary>
    public void ToSimpleWeights(Panel panel, CancellationToken cancellation) =>
        _factor.SolveTransposed(panel.Columns, panel.Width, cancellation);

    /// <summary>Whitens a panel's columns, which are 0 above the first row given, and fills in their products.</summary>
    public void Project(Panel panel, int firstRow, CancellationToken cancellation)
    {
        MatrixView columns = panel.Columns;
        _factor.Solve(columns, panel.Width, firstRow, cancellation);
        fixed (double* directions = _directions)
            MatrixProduct.Accumulate(panel.Products, 1, new MatrixView(directions, Size), columns, Terms + 1, panel.Width, Size);
        for (int j = 0, size = Size; j < panel.Width; j += Vector<double>.Count)
        {
            Vector<double> squares = default;
            for (int i = firstRow; i < size; i++)
                squares += Vector.Load(columns.Row(i) + j) * Vector.Load(columns.Row(i) + j);
            squares.Store(panel.SquaredLengths + j);
        }
    }

    /// <summary>
    /// Turns columns of values at the data into the weights of dual kriging: a row for each datum's covariance, and after those a
    /// row for each trend term.
    /// </summary>
    public void ToDualWeights(MatrixView values, int columns, CancellationToken cancellation)
    {
        _factor.Solve(values, columns, firstRow: 0, cancellation);
        fixed (double* directions = _directions)
        {
            for (int term = 0; term < Terms; term++)
            {
                MatrixView coefficients = values.From(Size + term, 0),
                    asRow = new(directions + term * Size, stride: 0),
                    asColumn = new(directions + term * Size, stride: 1);
                new Span<double>(coefficients.Row(0), columns).Clear();
                MatrixProduct.Accumulate(coefficients, 1, asRow, values, rows: 1, columns, depth: Size);
                MatrixProduct.Accumulate(values, -1, asColumn, coefficients, rows: Size, columns, depth: 1);
            }
        }

        _factor.SolveTransposed(values, columns, cancellation);
    }
}
