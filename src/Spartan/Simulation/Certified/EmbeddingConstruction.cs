using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>Embeds the covariance in a torus: for ranges that end within the grid, and for rough models.</summary>
internal sealed class EmbeddingConstruction : Construction
{
    private readonly Torus _torus;

    public EmbeddingConstruction(GridProblem problem, Torus torus)
        : base(problem)
    {
        _torus = torus;
        Choices = (null, torus.Size, null);
        Cost = Cost.OfTorus(torus, Cells) + Cost.OfLagTable(problem, CirculantEmbedding.LagsFor(torus, Cells));
    }

    public override string Name => "embedding";

    public override Outcome Build(CancellationToken cancellation)
    {
        // On a grid that is many ranges wide, most lags have no covariance that counts.
        Extent lags = LagTable.Within(
            Problem.Model.NegligibleFrom(),
            Problem.Model,
            Problem.Grid,
            CirculantEmbedding.LagsFor(_torus, Cells)
        );
        using LagTable wanted = Tabulate(lags, cancellation);
        (TorusTerm term, double error) = CirculantEmbedding.Embed(wanted, _torus, Cells, cancellation);
        return Judge([term], error, axis => term.Semivariances[axis]);
    }
}
