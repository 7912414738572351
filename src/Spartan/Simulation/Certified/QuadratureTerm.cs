using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>The plane waves of a quadrature rule, each with a Gaussian amplitude whose variance is its weight.</summary>
internal sealed unsafe class QuadratureTerm : FieldTerm
{
    private readonly Metric _metric;
    private readonly Grid _grid;

    public QuadratureTerm(BandQuadrature quadrature, GridProblem problem, CancellationToken cancellation)
    {
        (Rule, _metric, _grid) = (quadrature.Build(cancellation), problem.Model.Metric, problem.Grid);
        foreach (int axis in problem.Axes)
        {
            double[] toNeighbour = [.. Enumerable.Range(0, 3).Select(row => _metric[row, axis] * _grid.Step(axis))];
            Semivariances[axis] = Rule.At(toNeighbour, cancellation).Semivariance;
        }
    }

    public QuadratureRule Rule { get; }

    /// <summary>The semivariance between neighbours along each axis that has any.</summary>
    public double[] Semivariances { get; } = new double[3];

    /// <summary>The amplitudes along x for every row, and an allowance for the later axes that grows with the rule.</summary>
    public override double WorkBytes => 16.0 * Rule.Frequencies.Length * _grid.Size.Rows + 8.0 * Rule.NoiseBlocks;

    public void SubtractCovarianceFrom(LagTable table, CancellationToken cancellation) =>
        QuadratureSum.OfNegatedWeights(_metric, table.Places, cancellation).Add(Rule, table.Values);

    public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
    {
        if (!add)
            Bulk.Clear(field, _grid.Count, cancellation);
        QuadratureSum.OfNoise(_metric, _grid.AtOrigin(), noise, stream, cancellation).Add(Rule, field);
    }
}
