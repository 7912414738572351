using System.Numerics.Tensors;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>A stationary field on a torus, drawn by one FFT, of which the grid is a corner.</summary>
internal sealed unsafe class TorusLayer : FieldLayer
{
    private readonly Torus _torus;
    private readonly Extent _kept;
    private readonly TorusWeights _amplitudes;

    /// <summary>Takes over an array that, times the scale, holds the weight of each frequency. Negative weights are dropped.</summary>
    public TorusLayer(Torus torus, Extent kept, TorusWeights weights, double scale, CancellationToken cancellation)
    {
        (_torus, _kept, _amplitudes) = (torus, kept, weights);
        Extent stored = torus.Stored;
        double[][] roughness = [.. Enumerable.Range(0, 3).Select(axis => Roughness(stored[axis], torus.Size[axis]))];
        int rowsInPiece = 1 + 16384 / stored.X;
        double[][] pieces = new double[(stored.Rows + rowsInPiece - 1) / rowsInPiece][];
        Cores.ForRanges(
            stored.Rows,
            rowsInPiece,
            (start, count) =>
            {
                double[] sums = pieces[start / rowsInPiece] = new double[4];
                for (int row = start; row < start + count; row++)
                {
                    (int z, int y) = Math.DivRem(row, stored.Y);
                    var values = new Span<double>(weights.Pointer + (long)row * stored.X, stored.X);
                    (double total, double alongX, double dropped) = ToAmplitudes(values, scale, roughness[0]);
                    double copies = torus.Multiplicity(1, y) * torus.Multiplicity(2, z);
                    sums[0] += copies * alongX;
                    sums[1] += copies * total * roughness[1][y];
                    sums[2] += copies * total * roughness[2][z];
                    sums[3] += copies * dropped;
                }
            },
            cancellation
        );
        Semivariances = [.. Enumerable.Range(0, 3).Select(axis => pieces.Sum(sums => sums[axis]))];
        DroppedWeight = pieces.Sum(sums => sums[3]);
    }

    /// <summary>
    /// The semivariance between neighbours along each axis. It is a sum of positive terms, so it is right even when tiny.
    /// </summary>
    public double[] Semivariances { get; }

    /// <summary>The sum of the negative weights' sizes, which bounds the change that dropping them makes to any covariance.</summary>
    public double DroppedWeight { get; }

    public override double WorkBytes => RealFft.Bytes(_torus.Size, _kept);

    public override void Release() => _amplitudes.Dispose();

    public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
    {
        using Scratch? term = add ? new Scratch((long)_kept.Count) : null;
        _torus.Draw(_amplitudes.Pointer, noise, stream, _kept, term is null ? field : term.Pointer, cancellation);
        GC.KeepAlive(_amplitudes);
        if (term is not null)
            TensorPrimitives.Add(new Span<double>(field, (int)term.Length), term.Span, new Span<double>(field, (int)term.Length));
    }

    /// <summary>1 − cos(2πk/n), without cancellation.</summary>
    private static double[] Roughness(int count, int size) =>
        [.. Enumerable.Range(0, count).Select(k => 2 * Math.Pow(double.SinPi((double)k / size), 2))];

    /// <summary>Replaces a row of weights with amplitudes, and sums what is kept, its roughness along x, and what is dropped.</summary>
    private (double Total, double AlongX, double Dropped) ToAmplitudes(Span<double> row, double scale, double[] roughness)
    {
        // Every column stands for two, but those that are their own mirror image. The real transform doubles the others, so their
        // amplitude is √(w/2), where the real part that it takes of these needs √w.
        row[0] /= 2;
        row[^1] /= _torus.Size.X % 2 == 0 ? 2 : 1;
        double dropped = 0;
        if (TensorPrimitives.Min<double>(row) < 0)
        {
            foreach (ref double weight in row)
                (dropped, weight) = (dropped - Math.Min(weight, 0), Math.Max(weight, 0));
        }

        double total = TensorPrimitives.Sum<double>(row),
            alongX = TensorPrimitives.Dot<double>(row, roughness);
        row[0] *= 4;
        row[^1] *= _torus.Size.X % 2 == 0 ? 4 : 1;
        TensorPrimitives.Multiply(row, scale / 2, row);
        TensorPrimitives.Sqrt(row, row);
        return (2 * scale * total, 2 * scale * alongX, 2 * scale * dropped);
    }
}
