using BenchmarkDotNet.Attributes;
using Spartan.Models;

namespace Spartan.Benchmarks;

/// <summary>
/// A million unsorted lags from 0.001 to 30 lengths, each time through a new model, so that its table is part of the time.
/// </summary>
public class CovarianceBenchmarks
{
    private readonly double[] _lags,
        _values = new double[1_000_000];

    public CovarianceBenchmarks()
    {
        var random = new Random(1);
        _lags = Array.ConvertAll(_values, _ => 1e-3 * Math.Pow(30_000, random.NextDouble()));
    }

    [Benchmark]
    [Arguments(-1.5)]
    [Arguments(2)]
    [Arguments(15)]
    public void Spartan(double eta1) => new SpartanModel(eta0: 1, eta1, xi: 1).Covariance(_lags, _values);

    [Benchmark]
    public void BesselLommel() => new BesselLommelModel(eta0: 1, eta1: 2, xi: 1, cutoff: 1).Covariance(_lags, _values);
}
