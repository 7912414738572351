using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Models;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The covariance that a construction still has to supply, at every lag of a box of cells. Lags along x are never negative, and
/// along y and z only for a sheared model; symmetry gives the rest.
/// </summary>
internal sealed unsafe class LagTable : IDisposable
{
    // What a core takes at a time: values to copy or compare, and covariances to evaluate, which is slower.
    private const int ValuesInPiece = 32768,
        CovariancesInPiece = 8192;

    private readonly Scratch _values;
    private readonly bool _sheared;
    private readonly Extent _first,
        _stored,
        _reach;

    public LagTable(IReadOnlyList<RadialModel> parts, Grid grid, Extent lags, bool sheared, CancellationToken cancellation)
    {
        (Lags, _sheared, _stored) = (lags, sheared, Stored(lags, sheared));
        _first = FirstLag(lags, _stored);
        Places = new Grid(
            _stored.X,
            _stored.Y,
            _stored.Z,
            grid.Step(0),
            grid.Step(1),
            grid.Step(2),
            0,
            _first.Y * grid.Step(1),
            _first.Z * grid.Step(2)
        );
        _values = new Scratch((long)_stored.Count);
        try
        {
            double[] alongX = Bulk.Tabulate(_stored.X, x => x * grid.Step(0), cancellation);
            RadialModel[] models = [.. parts.Select(part => part.TabulatedTo(LongerTableEnd(part, grid, lags, _stored)))];
            _reach = Extent.Of(axis => models.Max(model => Within(model.Table.ZeroFrom / model.TableScale, model, grid, lags)[axis]));
            Cores.ForRanges(
                (int)_stored.Count,
                CovariancesInPiece,
                (start, count) => Fill(models, alongX, start, count, cancellation),
                cancellation
            );
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The number of lags along each axis, from 0 upwards.</summary>
    public Extent Lags { get; }

    /// <summary>The stored lags, as a grid of places.</summary>
    public Grid Places { get; }

    public double* Values => _values.Pointer;

    public static Extent Stored(Extent lags, bool sheared) => Extent.Of(axis => axis > 0 && sheared ? 2 * lags[axis] - 1 : lags[axis]);

    /// <summary>The values, the lags along two axes, and the tables of any models that ripple on beyond their own.</summary>
    public static double Bytes(IReadOnlyList<RadialModel> parts, Grid grid, Extent lags, bool sheared)
    {
        Extent stored = Stored(lags, sheared);
        return 8 * (stored.Count + stored.X + stored.Rows)
            + parts.Sum(part => (double)PolynomialTable.BytesPerUnit * LongerTableEnd(part, grid, lags, stored));
    }

    /// <summary>The part of a box of lags that holds all those shorter than a distance, under a model's anisotropy.</summary>
    public static Extent Within(double distance, RadialModel model, Grid grid, Extent lags) =>
        Extent.Of(axis =>
            axis < model.Dimension ? (int)Math.Min(lags[axis], 1 + distance * model.Metric.Reach(axis) / grid.Step(axis)) : 1
        );

    public void Dispose() => _values.Dispose();

    /// <summary>Wraps the table round a torus, taking each lag the short way. It counts as 0 beyond its own lags.</summary>
    public void WrapRound(Torus torus, double* covariance, CancellationToken cancellation)
    {
        Extent stored = torus.Stored;
        Cores.ForRanges(
            stored.Rows,
            1 + ValuesInPiece / stored.X,
            (start, count) =>
            {
                for (int row = start; row < start + count; row++)
                {
                    (int y, int z) = (torus.Signed(1, row % stored.Y), torus.Signed(2, row / stored.Y));
                    int copied = Math.Min(stored.X, LengthOfRow(y, z));
                    double* destination = covariance + (long)row * stored.X;
                    Bulk.Copy(Row(y, z), destination, copied, cancellation);
                    Bulk.Clear(destination + copied, stored.X - copied, cancellation);
                }
            },
            cancellation
        );
        torus.Symmetrise(covariance, cancellation);
    }

    /// <summary>The largest size of any value.</summary>
    public double LargestValue(CancellationToken cancellation) =>
        Largest(
            (int)_stored.Count,
            ValuesInPiece,
            (start, count) => LargestMagnitude(new Span<double>(Values + start, count)),
            cancellation
        );

    /// <summary>The largest difference from a covariance on a torus, over the table's lags.</summary>
    public double LargestDifference(Torus torus, double* covariance, CancellationToken cancellation) =>
        LargestDifference(Lags, (_, _) => 0, torus, covariance, cancellation);

    /// <summary>The same over any box of lags, for the covariance that <see cref="WrapRound"/> wrote.</summary>
    public double WrappingError(Extent lags, Torus torus, double* covariance, CancellationToken cancellation)
    {
        // A row is 0 in both if even the short way round is beyond the table. Without a shear, what was copied is unchanged.
        int Agreeing(int y, int z) =>
            LengthOfRow(torus.Shortest(1, y), torus.Shortest(2, z)) == 0 ? lags.X
            : !_sheared && y < torus.Stored.Y && z < torus.Stored.Z ? torus.Stored.X
            : 0;
        return LargestDifference(lags, Agreeing, torus, covariance, cancellation);
    }

    /// <summary>So many values at the start of each row are known to agree, and are skipped.</summary>
    private double LargestDifference(
        Extent lags,
        Func<int, int, int> agreeing,
        Torus torus,
        double* covariance,
        CancellationToken cancellation
    )
    {
        Extent box = Stored(lags, _sheared),
            first = FirstLag(lags, box);
        double LargestInRows(int start, int count)
        {
            using var buffer = new Scratch(Math.Min(box.X, ValuesInPiece));
            double largest = 0;
            for (int row = start; row < start + count; row++)
            {
                int y = first.Y + row % box.Y,
                    z = first.Z + row / box.Y;
                for (int x = agreeing(y, z); x < box.X; x += ValuesInPiece)
                {
                    cancellation.ThrowIfCancellationRequested();
                    Span<double> difference = buffer.Span[..Math.Min(ValuesInPiece, box.X - x)];
                    torus.ReadRow(covariance, x, y, z, difference);
                    Span<double> inTable = difference[..Math.Clamp(LengthOfRow(y, z) - x, 0, difference.Length)];
                    TensorPrimitives.Subtract(new Span<double>(Row(y, z) + x, inTable.Length), inTable, inTable);
                    largest = Math.Max(largest, LargestMagnitude(difference));
                }
            }

            return largest;
        }

        return Largest(box.Rows, 1 + ValuesInPiece / box.X, LargestInRows, cancellation);
    }

    private static int LongerTableEnd(RadialModel part, Grid grid, Extent lags, Extent stored) =>
        part.LongerTableEnd(
            part.Metric.LongestDiagonalOf([.. Enumerable.Range(0, grid.Dimension).Select(axis => lags[axis] * grid.Step(axis))]),
            stored.Count
        );

    private static Extent FirstLag(Extent lags, Extent stored) => Extent.Of(axis => lags[axis] - stored[axis]);

    private static double LargestMagnitude(ReadOnlySpan<double> values) => Math.Abs(TensorPrimitives.MaxMagnitude(values));

    /// <summary>The largest result of any piece. It is NaN if any is, so that a table with a NaN meets no tolerance.</summary>
    private static double Largest(int count, int size, Func<int, int, double> ofPiece, CancellationToken cancellation)
    {
        double[] largest = new double[(count + size - 1) / size];
        Cores.ForRanges(count, size, (start, length) => largest[start / size] = ofPiece(start, length), cancellation);
        return largest.Aggregate(Math.Max);
    }

    private int LengthOfRow(int y, int z) => Math.Abs(y) < Lags.Y && Math.Abs(z) < Lags.Z ? Lags.X : 0;

    private double* Row(int y, int z) => Values + ((long)(z - _first.Z) * _stored.Y + y - _first.Y) * _stored.X;

    [SkipLocalsInit]
    private void Fill(RadialModel[] parts, double[] alongX, int start, int count, CancellationToken cancellation)
    {
        const int Batch = CovarianceKernel.Batch;
        double* lags = stackalloc double[3 * Batch];
        int at = start;
        while (at < start + count)
        {
            // Beyond the end of its table, a model can take tens of microseconds for one value.
            cancellation.ThrowIfCancellationRequested();
            (int row, int x) = Math.DivRem(at, _stored.X);
            (int y, int z) = (_first.Y + row % _stored.Y, _first.Z + row / _stored.Y);
            int length = Math.Min(_stored.X - x, start + count - at);
            if (x >= _reach.X || Math.Abs(y) >= _reach.Y || Math.Abs(z) >= _reach.Z)
            {
                new Span<double>(Values + at, length).Clear();
                at += length;
                continue;
            }

            length = Math.Min(Batch, length);
            alongX.AsSpan(x, length).CopyTo(new Span<double>(lags, length));
            new Span<double>(lags + Batch, length).Fill(y * Places.Step(1));
            new Span<double>(lags + 2 * Batch, length).Fill(z * Places.Step(2));
            CovarianceKernel.WithoutNugget(parts, lags, length, Values + at);
            at += length;
        }
    }
}
