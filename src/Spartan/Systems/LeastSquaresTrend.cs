using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;
using Spartan.Estimation;
using Spartan.Numerics;

namespace Spartan.Systems;

/// <summary>The ordinary least-squares trend of some samples, and their residuals from it.</summary>
internal sealed class LeastSquaresTrend
{
    private readonly GramMatrix _gram;
    private readonly double _offset;

    public LeastSquaresTrend(Samples samples, Trend trend, MemoryBudget memory, CancellationToken cancellation)
    {
        memory.Reserve(8.0 * samples.Count, "Removing the trend");
        (Basis, _offset) = (new TrendBasis(trend, samples, cancellation), samples.Midrange());

        // These start as the centred values, and the trend is then taken out of them in place.
        double[] residuals = new double[samples.Count],
            row = new double[Basis.Terms + 1];
        TensorPrimitives.Subtract(samples.Observed, _offset, residuals);
        Residuals = samples.WithValues(residuals);
        _gram = Basis.GramOf(Residuals, cancellation);
        if (!_gram.TryFactor(Basis.Terms))
            throw TrendBasis.Undetermined();
        for (int i = 0; i < residuals.Length; i++)
        {
            cancellation.ThrowIfCancellationRequested();
            Basis.WriteRow(Residuals, i, row);
            _gram.Regress(row);
            residuals[i] = double.IsFinite(row[^1]) ? row[^1] : throw Require.BeyondFloat64("The trend");
        }
    }

    public TrendBasis Basis { get; }

    /// <summary>The samples, with their covariates, and with the residuals as their values.</summary>
    public Samples Residuals { get; }

    /// <summary>The coefficients of the basis's terms.</summary>
    public Vector<double> Coefficients()
    {
        Vector<double> coefficients = Vector<double>.Build.Dense(_gram.Coefficients.ToArray()) * _gram.InverseFactor(Basis.Terms);
        coefficients[0] += _offset;
        return coefficients;
    }
}
