using System.Numerics.Tensors;
using Spartan.Estimation;
using Spartan.Geometry;

namespace Spartan.Systems;

/// <summary>
/// The terms of a trend: 1, the monomials, then the drift covariates. Each variable is centred and scaled to the samples, or
/// projected coordinates would eat the digits. With no trend (simple kriging) there are no terms.
/// </summary>
internal sealed class TrendBasis
{
    // A spread below this share of a variable's size is rounding, such as averaging repeated rows leaves.
    private const double RoundingShare = 1e-12;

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

    public static NotComputableException Undetermined() =>
        new(
            "The data cannot determine the trend: the sites are too few or lie on a line, plane or conic, or a drift column is constant "
                + "or repeats another term. Use a lower trend, or leave that drift column out."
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

    private bool IsTerm(int variable) => variable >= _dimension || _trend is not (null or Trend.Constant);
}
