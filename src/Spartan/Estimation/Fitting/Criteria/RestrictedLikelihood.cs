using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Spartan.Models;
using Spartan.Numerics;
using Spartan.Systems;

namespace Spartan.Estimation;

/// <summary>
/// The restricted likelihood (REML) of Patterson and Thompson (1971), in the form of Harville (1974):
/// −2·ln L = (n − p)·ln 2π + ln|K| + ln|FᵀK⁻¹F| − ln|FᵀF| + rᵀK⁻¹r, for n data, p trend terms F and residuals r from the generalised
/// least-squares trend. A subclass sums over the locations, exactly or approximately, and the replicates' scatter is added here.
/// </summary>
internal abstract class RestrictedLikelihood : FitCriterion
{
    // Evaluations are dear on large data, so there the tolerance is allowed once for each so many rows, up to a limit.
    private const double BaseTolerance = 1e-4;
    private const int RowsPerAllowance = 100,
        MaxAllowances = 1000;

    // A share of the rows may lack a category. A little of the whole data's Gram matrix, as from this many rows, keeps its trend regular.
    private const double BorrowedRows = 0.01;

    private readonly double _trendLogDeterminant;

    protected RestrictedLikelihood(LikelihoodRows rows)
    {
        Rows = rows;
        var trend = new GramMatrix(rows.Columns);
        trend.Add(rows.TrendGram);
        _trendLogDeterminant = trend.TryFactor(Terms) ? trend.LogDeterminant(Terms) : throw TrendBasis.Undetermined();
    }

    public override double Tolerance => BaseTolerance * Math.Clamp(Share * Rows.Count / RowsPerAllowance, 1, MaxAllowances);

    protected LikelihoodRows Rows { get; }

    protected abstract LikelihoodKind Kind { get; }

    private int Terms => Rows.Data.Terms;

    public override Score? Evaluate(TrialCovariance covariance, Nudge[] nudges, bool scaleFree, CancellationToken cancellation)
    {
        if (SumOverLocations(covariance, nudges, cancellation) is not { } sums)
            return null;
        AddScatters(sums, covariance, nudges, cancellation);
        GramMatrix gram = sums.Gram;
        if (Share < 1)
            gram.Add(Rows.TrendGram, BorrowedRows / Rows.Data.Samples.Count / Rows.Data.Variance);
        if (!gram.TryFactor(Terms))
            return null;

        // The factor's last diagonal entry is the length of the whitened residuals.
        double degreesOfFreedom = sums.Count - Terms,
            squares = gram[Terms, Terms] * gram[Terms, Terms],
            scale = scaleFree ? squares / degreesOfFreedom : 1;
        double deviance =
            degreesOfFreedom * Math.Log(2 * Math.PI * scale)
            + sums.LogDeterminant
            + Share * Rows.LogJacobian
            + gram.LogDeterminant(Terms)
            - _trendLogDeterminant
            + squares / scale;
        var information = Matrix<double>.Build.Dense(nudges.Length + 1, nudges.Length + 1, (i, j) =>
            sums.Information[Math.Max(i, j), Math.Min(i, j)]
        );
        return new Score(-deviance / 2, scale, nudges.Length == 0 ? [] : Gradient(sums, squares / scale), information) { Whitened = gram };
    }

    public override FitResult Describe(CovarianceModel model, Score score, int parameters) =>
        new(model)
        {
            LogLikelihood = score.Value,
            Aic = 2 * (parameters + Terms - score.Value),
            Likelihood = Kind,
            // An unbounded field has no level of its own, so the data cannot tell an intercept.
            Coefficients = Coefficients(score.Whitened!, score.Scale)[(model.IsUnbounded ? 1 : 0)..],
        };

    /// <summary>The sums for the rows' means, or null if K is singular.</summary>
    protected abstract LikelihoodSums? SumOverLocations(TrialCovariance covariance, Nudge[] nudges, CancellationToken cancellation);

    /// <summary>
    /// With G = R·Rᵀ the Gram matrix, each row r of R⁻¹ adds rᵀ·dG·r to a derivative: the first rows to that of ln|FᵀK⁻¹F|, and the
    /// last to that of the logarithm of the residuals' squares.
    /// </summary>
    private double[] Gradient(LikelihoodSums sums, double scaledSquares)
    {
        Matrix<double> inverse = sums.Gram.InverseFactor(Rows.Columns);
        inverse.SetRow(Terms, Math.Sqrt(scaledSquares) * inverse.Row(Terms));
        double[] weights = inverse.TransposeThisAndMultiply(inverse).ToRowMajorArray();
        return
        [
            .. sums.GramSlopes.Select((slope, i) => -(sums.LogDeterminantSlopes[i] + TensorPrimitives.Dot<double>(weights, slope)) / 2),
        ];
    }

    private void AddScatters(LikelihoodSums sums, TrialCovariance covariance, Nudge[] nudges, CancellationToken cancellation)
    {
        double[] logSlopes = [.. nudges.Select(_ => 0.0), 1];
        foreach (LikelihoodRows.Scatter scatter in Rows.Scatters)
        {
            cancellation.ThrowIfCancellationRequested();
            double variance = covariance.Nugget + scatter.Error;
            sums.Gram.Add(scatter.Gram, Share / variance);
            for (int i = 0; i < nudges.Length; i++)
            {
                logSlopes[i] = (nudges[i].Covariance.Nugget - covariance.Nugget) / nudges[i].Step / variance;
                for (int entry = 0; logSlopes[i] != 0 && entry < sums.GramSlopes[i].Length; entry++)
                {
                    (int row, int column) = Math.DivRem(entry, Rows.Columns);
                    sums.GramSlopes[i][entry] -=
                        Share * logSlopes[i] / variance * scatter.Gram[Math.Max(row, column), Math.Min(row, column)];
                }
            }

            sums.AddVariance(Share * scatter.DegreesOfFreedom, variance, logSlopes);
        }
    }

    /// <summary>The rows hold residuals, so their generalised trend is a correction to the ordinary one.</summary>
    private TrendCoefficient[] Coefficients(GramMatrix whitened, double scale)
    {
        LeastSquaresTrend ordinary = Rows.Data.Trend;
        Matrix<double> inverse = whitened.InverseFactor(Terms),
            toOwnUnits = ordinary.Basis.ToOwnUnits();
        Vector<double> estimates =
                toOwnUnits * (ordinary.Coefficients() + Vector<double>.Build.Dense(whitened.Coefficients.ToArray()) * inverse),
            errors = Math.Sqrt(scale) * toOwnUnits.TransposeAndMultiply(inverse).RowNorms(2);
        return [.. ordinary.Basis.Names().Select((name, i) => new TrendCoefficient(name, estimates[i], errors[i]))];
    }
}
