using System.Runtime.CompilerServices;
using static Spartan.Numerics.LineBatch;

namespace Spartan.Numerics;

/// <summary>
/// The unnormalised complex-to-real transform in 1 to 3 dimensions, on all cores. As in FFTW, the columns kx = 0 and nx/2 count
/// once and by their real part, and the others twice. Only a corner of the result is kept, and lines outside it are skipped.
/// </summary>
internal sealed unsafe class RealFft(Extent size, CancellationToken planning = default)
{
    private readonly Fft _x = new(size.X, planning),
        _y = new(size.Y, planning),
        _z = new(size.Z, planning);

    public Extent Size => size;

    /// <summary>The transform of real values that are even along every axis, which shares these plans.</summary>
    public EvenFft Even => new(size, _x, _y, _z);

    /// <summary>The number of blocks of 8 that cover kx = 0 to nx/2.</summary>
    public int Blocks => BlocksFor(size.X);

    public static int BlocksFor(int nx) => nx / 2 / Width + 1;

    /// <summary>The most memory that a plan and one transform take.</summary>
    public static double Bytes(Extent size, Extent kept)
    {
        double row = 8.0 * Element * BlocksFor(size.X),
            plane = row * (kept.Y + Element);
        return LineBytes(size)
            + (
                size.Rows == 1 ? 0
                : size.Z == 1 ? plane
                : row * size.Y * kept.Z + plane * Cores.Count
            );
    }

    /// <summary>The part of that which is the plans, and the lines that are being transformed.</summary>
    public static double LineBytes(Extent size)
    {
        double longest = Math.Max(Fft.BufferElements(size.X), Math.Max(Fft.BufferElements(size.Y), Fft.BufferElements(size.Z)));
        // For each element, a plan holds up to 32 bytes of twiddles and positions. A single line takes 16, and otherwise there are three
        // plans and a batch of lines for each core.
        return longest * (size.Rows == 1 ? 48 : 96 + 8.0 * Element * Cores.Count);
    }

    /// <summary>The whole spectrum is read before anything is written, so the destination may be the memory that it is read from.</summary>
    public void Transform(HalfSpectrum spectrum, Extent kept, double* destination, CancellationToken cancellation)
    {
        if (size.Rows == 1)
            TransformLine(spectrum, kept.X, destination, cancellation);
        else
            Lanes.Run(new TransformKernel(this, spectrum, kept, destination, cancellation));
    }

    private int BlocksOf(HalfSpectrum spectrum) => Math.Min(Blocks, (spectrum.Columns - 1) / Width + 1);

    private void TransformLine(HalfSpectrum spectrum, int kept, double* destination, CancellationToken cancellation)
    {
        using var buffer = new Scratch(2 * (long)Fft.BufferElements(size.X));
        double* line = buffer.Pointer,
            element = stackalloc double[Element];
        for (long k = 0; k <= size.X / 2; k++)
        {
            cancellation.Poll(k);
            if (k % Width == 0)
                spectrum.Read((int)(k / Width), 0, element);
            long mirror = (size.X - k) % size.X;
            line[2 * k] = line[2 * mirror] = element[k % Width];
            line[2 * k + 1] = element[Width + k % Width];
            line[2 * mirror + 1] = -element[Width + k % Width];
        }

        _x.Transform<SingleLane>(line, cancellation);
        for (int j = 0; j < kept; j++)
        {
            cancellation.Poll(j);
            destination[j] = line[2L * _x.Positions[j]];
        }
    }

    private void Transform<V>(HalfSpectrum spectrum, Extent kept, double* destination, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        if (size.Z == 1)
        {
            TransformPlane<V>(spectrum, kept, destination, cancellation);
            return;
        }

        int blocks = BlocksOf(spectrum);
        long slice = (long)blocks * size.Y * Element;
        using var slices = new Scratch(slice * kept.Z);
        Cores.ForRanges(
            blocks * size.Y,
            32,
            (start, count) =>
            {
                using Scratch line = LineBuffer(_z);
                for (int column = start; column < start + count; column++)
                {
                    spectrum.Read(column / size.Y, column % size.Y, line.Pointer);
                    _z.Transform<V>(line.Pointer, cancellation);
                    for (int z = 0; z < kept.Z; z++)
                    {
                        cancellation.Poll(z);
                        double* from = line.Pointer + (long)_z.Positions[z] * Element,
                            to = slices.Pointer + z * slice + (long)column * Element;
                        for (int i = 0; i < Element; i += V.Count)
                            V.Load(from + i).Store(to + i);
                    }
                }
            },
            cancellation
        );
        Cores.For(
            kept.Z,
            z =>
                TransformPlane<V>(
                    new Slice(slices.Pointer + z * slice, spectrum.Columns, size.Y, cancellation),
                    kept,
                    destination + (long)z * kept.Y * kept.X,
                    cancellation
                ),
            cancellation
        );
    }

    private void TransformPlane<V>(HalfSpectrum spectrum, Extent kept, double* destination, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        // A strip is 8 rows across the lanes, with an element for each kx. The extra element staggers strips across cache sets.
        int stripPairs = (kept.Y + 2 * Width - 1) / (2 * Width),
            blocks = BlocksOf(spectrum);
        long strip = ((long)blocks * Width + 1) * Element;
        using var strips = new Scratch(strip * 2 * stripPairs);
        Cores.ForRanges(
            blocks,
            1 + 2048 / size.Y,
            (start, count) =>
            {
                using Scratch line = LineBuffer(_y);
                long* rowOffsets = stackalloc long[Width];
                for (int block = start; block < start + count; block++)
                {
                    spectrum.Read(block, 0, line.Pointer);
                    _y.Transform<V>(line.Pointer, cancellation);
                    for (int number = 0; number < 2 * stripPairs; number++)
                    {
                        cancellation.Poll(number);
                        OffsetsOf(_y, number * Width, rowOffsets);
                        for (int part = 0; part < Element; part += Width)
                        {
                            Transpose<V>(
                                line.Pointer + part,
                                rowOffsets,
                                strips.Pointer + number * strip + (long)block * Width * Element + part,
                                Element
                            );
                        }
                    }
                }
            },
            cancellation
        );
        Cores.ForRanges(
            stripPairs,
            1 + 2048 / size.X,
            (start, count) =>
            {
                using Scratch line = LineBuffer(_x);
                for (int pair = start; pair < start + count; pair++)
                {
                    PackStrips<V>(
                        strips.Pointer + 2 * pair * strip,
                        strips.Pointer + (2 * pair + 1) * strip,
                        blocks * Width,
                        line.Pointer,
                        cancellation
                    );
                    _x.Transform<V>(line.Pointer, cancellation);
                    for (int part = 0, y = pair * Element; part < Element && y < kept.Y; part += Width, y += Width)
                    {
                        StoreRows<V>(
                            _x,
                            line.Pointer + part,
                            Math.Min(Width, kept.Y - y),
                            kept.X,
                            destination + (long)y * kept.X,
                            cancellation
                        );
                    }
                }
            },
            cancellation
        );
    }

    /// <summary>Two real rows share one complex transform, as the spectrum a + i·b.</summary>
    private void PackStrips<V>(double* a, double* b, int columns, double* line, CancellationToken cancellation)
        where V : unmanaged, ILanes<V>
    {
        if (columns <= size.X / 2)
            Bulk.Clear(line + (long)columns * Element, (size.X + 1 - 2L * columns) * Element, cancellation);
        for (long k = 0; k <= size.X / 2 && k < columns; k++, a += Element, b += Element)
        {
            cancellation.Poll(k);
            bool real = k == 0 || 2 * k == size.X;
            double* element = line + k * Element,
                mirror = line + (size.X - k) * Element;
            for (int lane = 0; lane < Width; lane += V.Count)
            {
                V aRe = V.Load(a + lane),
                    bRe = V.Load(b + lane);
                if (real)
                {
                    aRe.Store(element + lane);
                    bRe.Store(element + Width + lane);
                    continue;
                }

                V aIm = V.Load(a + Width + lane),
                    bIm = V.Load(b + Width + lane);
                (aRe - bIm).Store(element + lane);
                (bRe + aIm).Store(element + Width + lane);
                (aRe + bIm).Store(mirror + lane);
                (bRe - aIm).Store(mirror + Width + lane);
            }
        }
    }

    private sealed class Slice(double* values, int columns, int ny, CancellationToken cancellation) : HalfSpectrum(columns)
    {
        public override void Read(int block, int ky, double* elements) =>
            Bulk.Copy(values + (long)block * ny * Element, elements, (long)ny * Element, cancellation);
    }

    private readonly struct TransformKernel(
        RealFft fft,
        HalfSpectrum spectrum,
        Extent kept,
        double* destination,
        CancellationToken cancellation
    ) : ILaneKernel
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Run<V>()
            where V : unmanaged, ILanes<V> => fft.Transform<V>(spectrum, kept, destination, cancellation);
    }
}
