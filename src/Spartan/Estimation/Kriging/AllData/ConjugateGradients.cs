using System.Numerics.Tensors;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// Conjugate gradients (Hestenes and Stiefel 1952) for K·w + F·β = z with Fᵀw = 0, preconditioned by a <see cref="VecchiaFactor"/> U.
/// Residuals are kept whitened, with the whitened trend projected out of them (Gould, Hribar and Nocedal 2001). Every step then keeps
/// Fᵀw = 0, so one solve serves however many terms the trend has. The length of such a residual is about √(rᵀK⁻¹r), which bounds the
/// error of any estimate as a share of the model's standard deviation.
/// </summary>
internal sealed class ConjugateGradients
{
    /// <summary>The vectors of the data's length that a solve has at once.</summary>
    public const int Vectors = 11;

    // A longer step than this comes from a product that is too coarse.
    private const double MaxShortfall = 10;

    private readonly VecchiaFactor _factor;

    // The whitened terms, made orthonormal.
    private readonly double[][] _terms;

    public ConjugateGradients(VecchiaFactor factor, Samples data, TrendBasis basis, CancellationToken cancellation)
    {
        (_factor, Gram) = (factor, new GramMatrix(basis.Terms + 1));
        _terms = [.. Enumerable.Range(0, basis.Terms).Select(_ => new double[data.Count])];
        double[] row = new double[basis.Terms + 1];
        void ForEachRow(Action<int> change)
        {
            for (int i = 0; i < data.Count; i++)
            {
                cancellation.Poll(i);
                for (int term = 0; term < _terms.Length; term++)
                    row[term] = _terms[term][i];
                change(i);
                for (int term = 0; term < _terms.Length; term++)
                    _terms[term][i] = row[term];
            }
        }

        ForEachRow(i => basis.Evaluate(data.Sites, data.Covariates, i, row));
        Array.ForEach(_terms, term => factor.Whiten([.. term], term, cancellation));
        ForEachRow(_ => Gram.Add(row));
        DeterminesTrend = Gram.TryFactor(basis.Terms);
        ForEachRow(_ => Gram.Solve(row.AsSpan(..^1)));
    }

    public bool DeterminesTrend { get; }

    /// <summary>The factored FᵀUᵀUF, which turns the terms into those whose whitened form is orthonormal.</summary>
    public GramMatrix Gram { get; }

    /// <summary>Takes the trend out of a whitened vector, and gives its coefficients on the orthonormal terms.</summary>
    public double[] RemoveTrend(double[] whitened)
    {
        double[] coefficients = new double[_terms.Length];
        // The terms are orthonormal only to rounding, and a trend may be far larger than what is left, so it is taken out twice.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int term = 0; term < _terms.Length; term++)
            {
                double share = TensorPrimitives.Dot<double>(_terms[term], whitened);
                TensorPrimitives.MultiplyAdd<double>(_terms[term], -share, whitened, whitened);
                coefficients[term] += share;
            }
        }

        return coefficients;
    }

    /// <summary>
    /// Adds to the weights what removes a whitened residual, until it is small enough or the steps run out, or until the product proves
    /// not to be positive definite. The residual is used up.
    /// </summary>
    /// <param name="product">The product with K.</param>
    /// <param name="residual">The whitened residual.</param>
    /// <param name="weights">The weights to add to.</param>
    /// <param name="products">The weights' products, which are kept up with them.</param>
    /// <param name="hasTrend">Whether the trend is kept out.</param>
    /// <param name="goal">The bound on the error that is small enough.</param>
    /// <param name="shortfall">The factor by which UᵀU is known to fall short of K⁻¹. The bound is the residual's length times its root.</param>
    /// <param name="maxSteps">The most steps.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <returns>The steps taken, and the shortfall as it is now known: no step is longer than it.</returns>
    public (int Steps, double Shortfall) Run(
        FastSumWithErrors product,
        double[] residual,
        double[] weights,
        double[] products,
        bool hasTrend,
        double goal,
        double shortfall,
        int maxSteps,
        CancellationToken cancellation
    )
    {
        int count = residual.Length,
            steps = 0;
        (double[] direction, double[] image, double[] spare) = (new double[count], new double[count], new double[count]);
        double squares = TensorPrimitives.SumOfSquares<double>(residual),
            previous = double.PositiveInfinity;
        for (; steps < maxSteps && squares * shortfall > goal * goal; steps++)
        {
            _factor.ToWeights(residual, spare, cancellation);
            TensorPrimitives.MultiplyAdd<double>(direction, squares / previous, spare, direction);
            product.Apply(direction, image, cancellation);
            double length = squares / TensorPrimitives.Dot<double>(direction, image);
            if (!(length > 0 && double.IsFinite(length)))
                return (steps + 1, shortfall);
            TensorPrimitives.MultiplyAdd<double>(direction, length, weights, weights);
            TensorPrimitives.MultiplyAdd<double>(image, length, products, products);
            _factor.Whiten(image, spare, cancellation);
            TensorPrimitives.MultiplyAdd<double>(spare, -length, residual, residual);
            if (hasTrend)
                RemoveTrend(residual);
            (previous, squares) = (squares, TensorPrimitives.SumOfSquares<double>(residual));
            shortfall = Math.Clamp(length, shortfall, MaxShortfall);
        }

        return (steps, shortfall);
    }
}
