using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// A candidate way to simulate one radial model on a grid. It is cheap to describe and knows its cost at once, but only building it
/// shows its error.
/// </summary>
internal abstract class Construction(GridProblem problem)
{
    /// <summary>Its name in <see cref="FieldPlan.Construction"/>.</summary>
    public abstract string Name { get; }

    public Cost Cost { get; protected init; }

    /// <summary>The choices that it was made with. Two candidates whose choices are equal would build the same terms.</summary>
    public (SpectralBand? Band, Extent? TorusSize, Extent? Aliases) Choices { get; protected init; }

    protected GridProblem Problem => problem;

    protected Extent Cells => problem.Grid.Size;

    public abstract Outcome Build(CancellationToken cancellation);

    /// <summary>The model's covariance over a box of lags, which the terms are built from and measured against.</summary>
    protected LagTable Tabulate(Extent lags, CancellationToken cancellation) =>
        new([problem.Model], problem.Grid, lags, problem.IsSheared, cancellation);

    /// <summary>The outcome of terms with this absolute error, and this semivariance between neighbours along each axis.</summary>
    protected Outcome Judge(List<FieldTerm> terms, double error, Func<int, double> semivariance, double whiteVariance = 0)
    {
        bool Holds(int axis)
        {
            double wanted = problem.WantedSemivariance(axis);
            return Math.Abs(semivariance(axis) + whiteVariance - wanted) <= GridProblem.NeighbourTolerance * wanted;
        }

        double share = (error + whiteVariance) / problem.Model.Variance + CertifiedPlanner.RoundingOf(problem.Model);
        return new Outcome(terms, share, problem.Axes.All(Holds), whiteVariance);
    }
}
