namespace Spartan.Simulation;

/// <summary>Factors the whole covariance matrix, which is cheapest for small grids and asks nothing of the model.</summary>
internal sealed class ExactConstruction : Construction
{
    // The shift is white noise. A twentieth more allows for the rounding of the factor itself; that share is empirical.
    private const double ShiftAllowance = 1.05;

    public ExactConstruction(GridProblem problem)
        : base(problem) => Cost = Cost.OfMatrix(Cells.Count);

    public override string Name => "exact";

    public override Outcome Build(CancellationToken cancellation)
    {
        var term = new ExactTerm(Problem.Model.WithoutNugget(), Problem.Grid.AtOrigin(), cancellation);
        return Judge([term], term.Shift, axis => Problem.WantedSemivariance(axis) + ShiftAllowance * term.Shift);
    }
}
