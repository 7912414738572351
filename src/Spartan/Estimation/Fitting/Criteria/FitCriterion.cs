using MathNet.Numerics.LinearAlgebra;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>What a fit maximises: a log-likelihood, or something on the same scale.</summary>
internal abstract class FitCriterion
{
    /// <summary>The gain that no longer matters. One standard error is a gain of a half.</summary>
    public abstract double Tolerance { get; }

    /// <summary>The share of the data that it looks at.</summary>
    public virtual double Share => 1;

    /// <summary>Whether it is still a good criterion for a model whose metric has moved on from the one that it was made for.</summary>
    public virtual bool Suits(Metric metric) => true;

    /// <summary>Judges a covariance, or gives null if it is singular on the data.</summary>
    /// <param name="covariance">The covariance.</param>
    /// <param name="nudges">One for each derivative that is wanted.</param>
    /// <param name="scaleFree">Whether the covariance is first multiplied by the best scale.</param>
    /// <param name="cancellation">Stops the work.</param>
    public abstract Score? Evaluate(TrialCovariance covariance, Nudge[] nudges, bool scaleFree, CancellationToken cancellation);

    /// <summary>The result for a model with this score and this many fitted parameters.</summary>
    public abstract FitResult Describe(CovarianceModel model, Score score, int parameters);
}

/// <summary>A model with its nugget set apart, since two rows at one site share all but that.</summary>
internal sealed record TrialCovariance(CovarianceModel Field, double Nugget)
{
    public double Sill => Field.Variance + Nugget;
}

/// <summary>
/// The covariance a small step away along one axis. Its difference is the derivative, so a family needs nothing but its correlation.
/// If only the nugget differs, the field is the same object.
/// </summary>
internal sealed record Nudge(TrialCovariance Covariance, double Step);

/// <summary>A criterion at one covariance.</summary>
/// <param name="Value">The criterion; higher is better.</param>
/// <param name="Scale">The best common factor of the variances, or 1 if that is not free.</param>
/// <param name="Gradient">The derivative for each nudge.</param>
/// <param name="Information">The expected curvature, for each nudge and then for the logarithm of the scale.</param>
internal sealed record Score(double Value, double Scale, double[] Gradient, Matrix<double> Information)
{
    /// <summary>For a likelihood, the factored Gram matrix of the whitened rows, which holds the trend.</summary>
    public GramMatrix? Whitened { get; init; }
}
