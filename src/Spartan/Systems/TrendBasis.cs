using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Spartan.Estimation;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>
/// The terms of a trend: 1, the monomials, then the drift covariates. Each variable is centred and scaled to the samples, or
/// projected coordinates would eat the digits. With no trend (simple kriging) there are no terms.
/// </summary>
internal sealed class TrendBasis
{
    // A spread below this share of a variable's size is rounding, such as averaging repeated rows leaves.
    private const double RoundingShare = 1e-12;

    // Stands for the factor 1 in a monomial.
    private const int None = -1;

    private readonly Trend? _trend;
    private readonly int _dimension;
    private readonly double[] _centres,
        _scales;

    public TrendBasis(Trend? trend, Samples samples, CancellationToken cancellation)
    {
        (double, double) BoundsOf(double[] column)
        {
            cancellation.ThrowIfCancellationRequested();
            return (TensorPrimitives.Min<double>(column), TensorPrimitives.Max<double>(column));
        }

        (_trend, _dimension) = (trend, samples.Sites.Dimension);
        (double Minimum, double Maximum)[] bounds =
        [
            .. Enumerable.Range(0, _dimension).Select(samples.Sites.Bounds),
            .. samples.Covariates.Select(BoundsOf),
        ];
        _centres = [.. bounds.Select(range => range.Minimum / 2 + range.Maximum / 2)];
        _scales = [.. bounds.Select(range => range.Maximum > range.Minimum ? range.Maximum / 2 - range.Minimum / 2 : 1)];
        int monomials =
            trend == Trend.Quadratic ? _dimension * (_dimension + 3) / 2
            : trend == Trend.Linear ? _dimension
            : 0;
        Terms = trend is null ? 0 : 1 + monomials + samples.Covariates.Length;
    }

    public int Terms { get; }

    /// <summary>The number of coordinates and covariates.</summary>
    public int Variables => _centres.Length;

    public static NotComputableException Undetermined(string more = "") =>
        new(
            "The data cannot determine the trend: the sites are too few or lie on a line, plane or conic, or a drift column is constant "
                + "or repeats another term. Use a lower trend, or leave that drift column out."
                + more
        );

    /// <summary>Writes the coordinates and then the covariates of one place.</summary>
    public static void ReadVariables(Locations places, double[][] drift, int index, Span<double> variables)
    {
        places.GetPoint(index, variables);
        for (int column = 0; column < drift.Length; column++)
            variables[places.Dimension + column] = drift[column][index];
    }

    /// <summary>
    /// Whether a term that varies over all the data is constant but for rounding over this basis's part of them. Scaling would make
    /// that rounding look like a slope.
    /// </summary>
    public bool FlattensATermOf(TrendBasis whole) =>
        Enumerable
            .Range(0, Variables)
            .Any(i => IsTerm(i) && _scales[i] < Math.Min(whole._scales[i], RoundingShare * Math.Abs(_centres[i])));

    /// <summary>The terms at one place, about the samples' centre.</summary>
    public void Evaluate(Locations places, double[][] drift, int index, Span<double> terms)
    {
        Span<double> variables = stackalloc double[Variables];
        ReadVariables(places, drift, index, variables);
        Evaluate(variables, _centres, terms);
    }

    /// <summary>The same from a place's coordinates and covariates, which are used up.</summary>
    public void Evaluate(Span<double> variables, Span<double> terms) => Evaluate(variables, _centres, terms);

    /// <summary>The terms about a chosen centre, where all but the first are 0.</summary>
    public void Evaluate(Span<double> variables, ReadOnlySpan<double> centre, Span<double> terms)
    {
        if (_trend is null)
            return;
        int count = 0;
        terms[count++] = 1;
        for (int i = 0; i < Variables; i++)
        {
            variables[i] = (variables[i] - centre[i]) / _scales[i];
            if (IsTerm(i))
                terms[count++] = variables[i];
            for (int j = 0; _trend == Trend.Quadratic && i < _dimension && j <= i; j++)
                terms[count++] = variables[i] * variables[j];
        }
    }

    /// <summary>Writes a sample's terms and then its value.</summary>
    public void WriteRow(Samples samples, int index, Span<double> row)
    {
        Evaluate(samples.Sites, samples.Covariates, index, row);
        row[Terms] = samples.Observed[index];
    }

    /// <summary>The Gram matrix of every sample's <see cref="WriteRow"/>, not yet factored.</summary>
    public GramMatrix GramOf(Samples samples, CancellationToken cancellation)
    {
        var gram = new GramMatrix(Terms + 1);
        double[] row = new double[Terms + 1];
        for (int i = 0; i < samples.Count; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            WriteRow(samples, i, row);
            gram.Add(row);
        }

        return gram;
    }

    /// <summary>The terms' names: intercept, x, x^2, y, x*y and so on, and then drift[0] and its kin.</summary>
    public IEnumerable<string> Names() =>
        Monomials()
            .Select(term =>
                term switch
                {
                    (None, _) => "intercept",
                    (int i, None) => i < _dimension ? $"{"xyz"[i]}" : Invariant($"drift[{i - _dimension}]"),
                    (int i, int j) => i == j ? $"{"xyz"[i]}^2" : $"{"xyz"[j]}*{"xyz"[i]}",
                }
            );

    /// <summary>The matrix that turns coefficients of these terms into those of the same terms without centring or scaling.</summary>
    public Matrix<double> ToOwnUnits()
    {
        List<(int, int)> monomials = [.. Monomials()];
        // A scaled variable is a multiple of the variable itself, plus a constant.
        (int Variable, double Factor)[] Expanded(int i) =>
            i == None ? [(None, 1)] : [(i, 1 / _scales[i]), (None, -_centres[i] / _scales[i])];
        var matrix = Matrix<double>.Build.Dense(Terms, Terms);
        foreach ((int term, (int first, int second)) in monomials.Index())
        {
            foreach ((int i, double a) in Expanded(first))
            {
                foreach ((int j, double b) in Expanded(second))
                    matrix[monomials.IndexOf((Math.Max(i, j), Math.Min(i, j))), term] += a * b;
            }
        }

        return matrix;
    }

    /// <summary>Each term as a product of two variables, in the order that they are evaluated.</summary>
    private IEnumerable<(int First, int Second)> Monomials()
    {
        yield return (None, None);
        foreach (int i in Enumerable.Range(0, Variables).Where(IsTerm))
        {
            yield return (i, None);
            for (int j = 0; _trend == Trend.Quadratic && i < _dimension && j <= i; j++)
                yield return (i, j);
        }
    }

    private bool IsTerm(int variable) => variable >= _dimension || _trend is not (null or Trend.Constant);
}
