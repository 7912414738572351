namespace Spartan.Estimation;

/// <summary>A criterion as a function of the points of a parameter space: all that an optimiser sees.</summary>
internal sealed class Objective(ParameterSpace space, FitCriterion criterion, CancellationToken cancellation)
{
    public ParameterSpace Space => space;

    public FitCriterion Criterion => criterion;

    /// <summary>Why a point first gave no model. If no start gives one, a held value is at fault, and this says which.</summary>
    public Exception? FirstRefusal { get; private set; }

    public Trial At(double[] point)
    {
        cancellation.ThrowIfCancellationRequested();
        try
        {
            (double loss, double scale) = criterion.Evaluate(space.ModelAt(point), space.IsScaleFree, cancellation);
            return new Trial(point, double.IsFinite(loss) ? loss : double.PositiveInfinity, scale);
        }
        catch (Exception refusal) when (refusal is InvalidArgumentException or NotComputableException)
        {
            // One corner of the space may be no model, and the rest still worth searching.
            FirstRefusal ??= refusal;
            return new Trial(point, double.PositiveInfinity, 1);
        }
    }
}
