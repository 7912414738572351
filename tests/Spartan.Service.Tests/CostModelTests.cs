using Spartan.Estimation;
using Spartan.Service.Pipeline;
using Spartan.Simulation;

namespace Spartan.Service.Tests;

public class CostModelTests
{
    // The service sees only the library's public surface, and these are free to change, so it keeps copies of them.
    [Fact]
    public void The_sizes_that_the_estimates_assume_are_the_librarys() =>
        Assert.Equal(
            (double[])[EmpiricalVariogram.MaxPairs, WaveSampler.WaveCount, BoxCoxFit.MaxRows, LocalKriging.MaxBatched],
            (double[])[CostModel.MaxPairs, CostModel.WavesPerPart, CostModel.LambdaRows, KrigingCost.MaxUnsharedNeighbours]
        );
}
