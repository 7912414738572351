using System.Runtime.CompilerServices;
using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Plane waves a·cos(2πf·r) + b·sin(2πf·r), and their sum at points or on a grid. Phases are reduced exactly, axis by axis, so a
/// place has the same value in any window however far it is from the origin.
/// </summary>
internal sealed unsafe class WaveSet(int count, int dimension) : IDisposable
{
    // Waves in one matrix product: a strip of their phasors along x then fits the first-level cache.
    private const int Chunk = 64,
        Strip = MatrixProduct.ColumnGroup;

    // A core sums a block of the grid at a time. The phasors of its columns serve all its rows, so it should not have too few; and
    // its sums should fit the second-level cache.
    private const int BlockColumns = 256,
        MinBlockRows = 48,
        MaxBlockRows = 256;

    // A row's cosine and sine amplitudes, and a cache line more to keep the rows out of each other's cache sets.
    private const int AmplitudeStride = 2 * Chunk + 8;

    private const int PointsInPiece = 64;

    private readonly Scratch _values = new((long)count * (dimension + 2));

    public double* Cosines => _values.Pointer;

    public double* Sines => Cosines + count;

    public static double Bytes(int count, int dimension) => 8.0 * count * (dimension + 2);

    /// <summary>The memory that summing takes on all the cores together.</summary>
    public static double SumBytes(Locations places)
    {
        if (InBlocks(places) is not { } grid)
            return 0;
        int rows = Math.Min(BlockRows(grid), grid.Size.Rows);
        return 8.0 * Cores.Count * (SumsLength(rows, Math.Min(BlockColumns, grid.Size.X)) + FactorsLength(rows));
    }

    public double* Frequencies(int axis) => Sines + (long)count * (1 + axis);

    public void Dispose() => _values.Dispose();

    /// <summary>Makes the sum at a cell's centre the mean over the cell.</summary>
    public void AverageOver(Grid grid)
    {
        for (int axis = 0; axis < dimension; axis++)
        {
            for (int i = 0; i < count; i++)
            {
                double turns = Frequencies(axis)[i] * grid.Step(axis),
                    sinc = turns == 0 ? 1 : double.SinPi(turns) / (Math.PI * turns);
                Cosines[i] *= sinc;
                Sines[i] *= sinc;
            }
        }
    }

    public void Sum(Locations places, double* destination, CancellationToken cancellation) =>
        Lanes.Run(new SumKernel(this, places, destination, cancellation));

    /// <summary>The places as a grid that is wide and tall enough to gain by a matrix product, or null.</summary>
    private static Grid? InBlocks(Locations places) => places is Grid { Size: { X: > 2, Rows: > 2 } } grid ? grid : null;

    // The blocks do not change any sum, so they can follow the number of cores.
    private static int BlockRows(Grid grid) =>
        LaneMath.RoundUp(Math.Clamp(grid.Size.Rows / Cores.Count, MinBlockRows, MaxBlockRows), MatrixProduct.RowGroup);

    private static long SumsLength(int rows, int columns) => (long)rows * LaneMath.RoundUp(columns, Strip);

    /// <summary>The phasors of one strip, and the amplitudes of every row.</summary>
    private static long FactorsLength(int rows) => (long)(Strip + rows) * AmplitudeStride;

    private void Sum<V>(Locations places, double* destination, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        if (InBlocks(places) is { } grid)
        {
            int rows = BlockRows(grid);
            int across = (grid.Size.X + BlockColumns - 1) / BlockColumns,
                down = (grid.Size.Rows + rows - 1) / rows;
            Cores.For(
                across * down,
                block => SumBlock<V>(grid, block / across * rows, rows, block % across * BlockColumns, destination, cancellation),
                cancellation
            );
            return;
        }

        Cores.ForRanges(
            places.Count,
            PointsInPiece,
            (start, length) =>
            {
                Span<double> point = stackalloc double[dimension];
                double* values = stackalloc double[Chunk],
                    slopes = stackalloc double[Chunk];
                for (int i = start; i < start + length; i++)
                {
                    cancellation.ThrowIfCancellationRequested();
                    places.GetPoint(i, point);
                    V sum = default;
                    for (int first = 0; first < count; first += Chunk)
                    {
                        Shift<V>(first, point, 0, values, slopes);
                        for (int j = 0; j < Chunk; j += V.Count)
                            sum += V.Load(values + j);
                    }

                    destination[i] = V.Sum(sum);
                }
            },
            cancellation
        );
    }

    /// <summary>The amplitudes that a chunk of waves has about a point, counting its coordinates from one axis on.</summary>
    private void Shift<V>(int first, ReadOnlySpan<double> point, int firstAxis, double* cosines, double* sines)
        where V : unmanaged, ILanes<V>
    {
        for (int i = 0; i < Chunk; i += V.Count)
        {
            V turns = default,
                a = V.Load(Cosines + first + i),
                b = V.Load(Sines + first + i);
            for (int axis = firstAxis; axis < point.Length; axis++)
                turns += LaneMath.FractionOfProduct(V.Load(Frequencies(axis) + first + i), V.Of(point[axis]));
            LaneMath.SinCosTurns(turns, out V sin, out V cos);
            V.MultiplyAdd(a, cos, b * sin).Store(cosines + i);
            V.MultiplySubtract(a, sin, b * cos).Store(sines + i);
        }
    }

    /// <summary>A block of the grid is the product of each row's amplitudes with each column's cosines and sines.</summary>
    private void SumBlock<V>(Grid grid, int firstRow, int rows, int firstColumn, double* destination, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        int nx = grid.Size.X,
            columns = Math.Min(BlockColumns, nx - firstColumn);
        rows = Math.Min(rows, grid.Size.Rows - firstRow);
        using Scratch sums = Scratch.Zeroed(SumsLength(rows, columns));
        using var factors = new Scratch(FactorsLength(rows));
        MatrixView phasors = new(factors.Pointer, Strip),
            amplitudes = new(phasors.Row(2 * Chunk), AmplitudeStride);
        Span<double> starts = stackalloc double[rows * dimension];
        for (int row = 0; row < rows; row++)
            grid.GetPoint((firstRow + row) * nx, starts[(row * dimension)..]);

        for (int first = 0; first < count; first += Chunk)
        {
            cancellation.ThrowIfCancellationRequested();
            for (int row = 0; row < rows; row++)
                Shift<V>(first, starts.Slice(row * dimension, dimension), 1, amplitudes.Row(row), amplitudes.Row(row) + Chunk);
            for (int column = 0; column < columns; column += Strip)
            {
                FillPhasors<V>(grid, firstColumn + column, first, phasors);
                MatrixProduct.Accumulate(
                    new MatrixView(sums.Pointer + column * rows, Strip),
                    1,
                    amplitudes,
                    phasors,
                    rows,
                    Strip,
                    2 * Chunk
                );
            }
        }

        for (int row = 0; row < rows; row++)
        {
            // The sums lie strip after strip.
            double* line = destination + (long)(firstRow + row) * nx + firstColumn;
            for (int column = 0; column < columns; column += Strip)
            {
                int width = Math.Min(Strip, columns - column);
                new Span<double>(sums.Pointer + column * rows + row * Strip, width).CopyTo(new Span<double>(line + column, width));
            }
        }
    }

    private void FillPhasors<V>(Grid grid, int firstColumn, int firstWave, MatrixView phasors)
        where V : unmanaged, ILanes<V>
    {
        double* centres = stackalloc double[Strip],
            frequencies = Frequencies(0) + firstWave;
        for (int column = 0; column < Strip; column++)
            centres[column] = grid.Centre(0, firstColumn + column);
        for (int wave = 0; wave < Chunk; wave++)
        {
            for (int column = 0; column < Strip; column += V.Count)
            {
                LaneMath.SinCosTurns(LaneMath.FractionOfProduct(V.Of(frequencies[wave]), V.Load(centres + column)), out V sin, out V cos);
                cos.Store(phasors.Row(wave) + column);
                sin.Store(phasors.Row(Chunk + wave) + column);
            }
        }
    }

    private readonly struct SumKernel(WaveSet waves, Locations places, double* destination, CancellationToken cancellation) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => waves.Sum<V>(places, destination, cancellation);
    }
}
