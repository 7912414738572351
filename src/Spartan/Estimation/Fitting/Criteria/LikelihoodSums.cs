using System.Numerics.Tensors;
using Spartan.Numerics;

namespace Spartan.Estimation;

/// <summary>
/// All that a likelihood needs of the rows Y = (F, z) and their covariance matrix K, with the derivatives for each nudge. Each
/// quantity is a sum over independent parts of the data.
/// </summary>
internal sealed class LikelihoodSums(int columns, int nudges)
{
    /// <summary>The number of rows.</summary>
    public double Count { get; set; }

    /// <summary>ln|K|.</summary>
    public double LogDeterminant { get; set; }

    /// <summary>YᵀK⁻¹Y.</summary>
    public GramMatrix Gram { get; } = new(columns);

    public double[] LogDeterminantSlopes { get; } = new double[nudges];

    /// <summary>For each nudge, row by row, a matrix whose symmetric part is the derivative of <see cref="Gram"/>.</summary>
    public double[][] GramSlopes { get; } = [.. Enumerable.Range(0, nudges).Select(_ => new double[columns * columns])];

    /// <summary>The lower triangle of <see cref="Score.Information"/>.</summary>
    public double[,] Information { get; } = new double[nudges + 1, nudges + 1];

    public static double Bytes(int columns, int nudges) => 8.0 * (nudges + 1) * (columns * columns + nudges + 8);

    public void Add(LikelihoodSums other)
    {
        (Count, LogDeterminant) = (Count + other.Count, LogDeterminant + other.LogDeterminant);
        Gram.Add(other.Gram);
        TensorPrimitives.Add<double>(LogDeterminantSlopes, other.LogDeterminantSlopes, LogDeterminantSlopes);
        foreach ((double[] own, double[] added) in GramSlopes.Zip(other.GramSlopes))
            TensorPrimitives.Add<double>(own, added, own);
        for (int i = 0; i <= nudges; i++)
        {
            for (int j = 0; j <= i; j++)
                Information[i, j] += other.Information[i, j];
        }
    }

    /// <summary>Adds what depends on the variance alone, for independent rows that have it.</summary>
    /// <param name="count">The number of rows.</param>
    /// <param name="variance">The variance of each.</param>
    /// <param name="logSlopes">The derivatives of its logarithm: for each nudge, and then 1 for the scale.</param>
    public void AddVariance(double count, double variance, ReadOnlySpan<double> logSlopes)
    {
        (Count, LogDeterminant) = (Count + count, LogDeterminant + count * Math.Log(variance));
        for (int i = 0; i <= nudges; i++)
        {
            if (i < nudges)
                LogDeterminantSlopes[i] += count * logSlopes[i];
            for (int j = 0; j <= i; j++)
                Information[i, j] += count * logSlopes[i] * logSlopes[j] / 2;
        }
    }
}
