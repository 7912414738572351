using Spartan.Models;

namespace Spartan.Estimation;

/// <summary>What a fit minimises.</summary>
internal abstract class FitCriterion
{
    /// <summary>The relative change in the loss that no longer matters.</summary>
    public abstract double Tolerance { get; }

    /// <summary>
    /// A positive loss, or infinity for a model that cannot be judged. With a free scale the model's variances are first multiplied
    /// by the best scale, which is returned too.
    /// </summary>
    public abstract (double Loss, double Scale) Evaluate(CovarianceModel model, bool scaleFree, CancellationToken cancellation);

    /// <summary>The result for a model with this loss and this many fitted parameters.</summary>
    public abstract FitResult Describe(CovarianceModel model, double loss, int parameters);
}
