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
    private readonly Scratch _values;
    private readonly Extent _first,
        _stored;

    public LagTable(IReadOnlyList<RadialModel> parts, Grid grid, Extent lags, bool sheared, CancellationToken cancellation)
    {
        _stored = Stored(lags, sheared);
        _first = Extent.Of(axis => lags[axis] - _stored[axis]);
        _values = new Scratch((long)_stored.Count);
        Lattice = new Grid(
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
        try
        {
            double[] alongX = [.. Enumerable.Range(0, _stored.X).Select(x => x * grid.Step(0))];
            RadialModel[] models = [.. parts];
            Cores.ForRanges((int)_stored.Count, 8192, (start, count) => Fill(models, alongX, start, count), cancellation);
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    /// <summary>The lags, as a grid of places.</summary>
    public Grid Lattice { get; }

    public double* Values => _values.Pointer;

    public static Extent Stored(Extent lags, bool sheared) => Extent.Of(axis => axis > 0 && sheared ? 2 * lags[axis] - 1 : lags[axis]);

    public void Dispose() => _values.Dispose();

    /// <summary>Wraps the table round a torus, taking each lag the short way.</summary>
    public void Embed(Torus torus, double* covariance, CancellationToken cancellation)
    {
        Extent stored = torus.Stored;
        Cores.ForRanges(
            stored.Rows,
            1 + 32768 / stored.X,
            (start, count) =>
            {
                for (int row = start; row < start + count; row++)
                {
                    new Span<double>(Row(torus.Signed(1, row % stored.Y), torus.Signed(2, row / stored.Y)), stored.X).CopyTo(
                        new Span<double>(covariance + (long)row * stored.X, stored.X)
                    );
                }
            },
            cancellation
        );
        torus.Symmetrise(covariance);
    }

    /// <summary>The largest difference over a box of lags from a covariance on a torus, or from 0 if there is none.</summary>
    public double LargestDifference(Extent lags, Torus? torus, double* covariance, CancellationToken cancellation)
    {
        Extent box = Stored(lags, sheared: _first != default);
        double[] largest = new double[box.Rows];
        Cores.ForRanges(
            box.Rows,
            1 + 32768 / box.X,
            (start, count) =>
            {
                using var buffer = new Scratch(box.X);
                Span<double> difference = buffer.Span;
                for (int row = start; row < start + count; row++)
                {
                    int y = lags.Y - box.Y + row % box.Y,
                        z = lags.Z - box.Z + row / box.Y;
                    difference.Clear();
                    if (torus is not null)
                    {
                        int near = Math.Min(box.X, torus.Stored.X),
                            far = box.X - near;
                        new Span<double>(covariance + torus.RowStart(y, z), near).CopyTo(difference);
                        new Span<double>(covariance + torus.RowStart(-y, -z) + torus.Size.X - box.X + 1, far).CopyTo(difference[near..]);
                        difference[near..].Reverse();
                    }

                    TensorPrimitives.Subtract(new Span<double>(Row(y, z), box.X), difference, difference);
                    largest[row] = Math.Abs(TensorPrimitives.MaxMagnitude<double>(difference));
                }
            },
            cancellation
        );
        return TensorPrimitives.Max<double>(largest);
    }

    private double* Row(int y, int z) => Values + ((long)(z - _first.Z) * _stored.Y + y - _first.Y) * _stored.X;

    [SkipLocalsInit]
    private void Fill(RadialModel[] parts, double[] alongX, int start, int count)
    {
        const int Batch = CovarianceKernel.Batch;
        double* lags = stackalloc double[3 * Batch];
        for (int at = start, length; at < start + count; at += length)
        {
            (int row, int x) = Math.DivRem(at, _stored.X);
            length = Math.Min(Batch, Math.Min(_stored.X - x, start + count - at));
            alongX.AsSpan(x, length).CopyTo(new Span<double>(lags, length));
            new Span<double>(lags + Batch, length).Fill((_first.Y + row % _stored.Y) * Lattice.Step(1));
            new Span<double>(lags + 2 * Batch, length).Fill((_first.Z + row / _stored.Y) * Lattice.Step(2));
            CovarianceKernel.WithoutNugget(parts, lags, length, Values + at);
        }
    }
}
