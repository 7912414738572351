using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>The paper's method: the spectrum sampled on the grid's own lattice. The error is over lags up to half the grid.</summary>
internal static class PeriodicPlanner
{
    public static LayeredPlan Plan(CovarianceModel model, Grid grid, MemoryBudget memory, CancellationToken cancellation)
    {
        var torus = new Torus(grid.Size, model.Parts.Any(part => part.Metric.IsSheared));
        memory.Reserve(24.0 * torus.Length + RealFft.Bytes(grid.Size, grid.Size), "This periodic field");
        var weights = new TorusWeights(torus);
        foreach (RadialModel part in model.Parts)
            SpectrumSampler.AddWeights(part, part.Spectrum, grid, torus, aliases: default, without: null, weights, cancellation);

        Extent lags = Extent.Of(axis => grid.Size[axis] / 2 + 1);
        using var wanted = new LagTable(model.Parts, grid, lags, torus.IsSheared, cancellation);
        double error = SpectrumSampler.Error(torus, weights, wanted, lags, cancellation) / model.Variance;
        error = Require.Representable(error, "The periodic field's variance") * (1 + 1e-13) + CertifiedPlanner.RoundingOf(model);
        return new LayeredPlan(grid.Count, error, "periodic", [new TorusLayer(torus, grid.Size, weights, 1, cancellation)], model.Nugget);
    }
}
