using System.Numerics;
using MathNet.Numerics.IntegralTransforms;

namespace Spartan.Tests.Numerics;

public unsafe class FftTests
{
    [Fact]
    public void Every_size_agrees_with_MathNet()
    {
        foreach (int size in Enumerable.Range(1, 130).Concat([256, 360, 625, 1024, 1031, 2187, 4096, 65536]))
        {
            double[] data = new Random(size).Values(2 * (int)Fft.BufferElements(size));
            Complex[] expected = [.. Enumerable.Range(0, size).Select(i => new Complex(data[2 * i], data[2 * i + 1]))];
            Fourier.Inverse(expected, FourierOptions.NoScaling);
            var fft = new Fft(size);
            fixed (double* values = data)
                fft.Transform<SingleLane>(values);
            Near.Equal(
                expected.SelectMany(value => new[] { value.Real, value.Imaginary }),
                fft.Positions.SelectMany(at => new[] { data[2 * at], data[2 * at + 1] }),
                1e-13 * size,
                context: $"size {size}"
            );
        }
    }

    [Theory]
    [InlineData(1, 1, 1)]
    [InlineData(37, 1, 1)]
    [InlineData(1, 12, 1)]
    [InlineData(32, 40, 1)]
    [InlineData(35, 19, 1)]
    [InlineData(2, 300, 1)]
    [InlineData(6, 1, 5)]
    [InlineData(18, 7, 10)]
    [InlineData(70, 20, 1, 9)]
    [InlineData(16, 20, 1, 8)]
    [InlineData(45, 6, 5, 16)]
    public void The_real_transform_is_its_definition(int nx, int ny, int nz, int columns = int.MaxValue)
    {
        var size = new Extent(nx, ny, nz);
        var spectrum = new RandomSpectrum(size, columns);
        Extent kept = Extent.Of(axis => Math.Max(1, size[axis] - 3 * (size[axis] % 2)));
        double[] actual = new double[(int)kept.Count];
        fixed (double* destination = actual)
            new RealFft(size).Transform(spectrum, kept, destination, default);

        Near.Equal(
            Enumerable.Range(0, actual.Length).Select(i => spectrum.Sum(i % kept.X, i / kept.X % kept.Y, i / kept.X / kept.Y)),
            actual,
            1e-11
        );
    }

    [Theory]
    [InlineData(1, 12, 1)]
    [InlineData(2, 300, 1)]
    [InlineData(64, 40, 1)]
    [InlineData(75, 37, 1)]
    [InlineData(70, 36, 1, 9)]
    [InlineData(6, 1, 5)]
    [InlineData(34, 7, 10)]
    [InlineData(45, 6, 9, 17)]
    public void The_even_transform_is_a_sum_of_cosines(int nx, int ny, int nz, int columns = int.MaxValue)
    {
        var size = new Extent(nx, ny, nz);
        Extent stored = Extent.Of(axis => size[axis] / 2 + 1);
        Extent IndicesOf(int i) => new(i % stored.X, i / stored.X % stored.Y, i / stored.X / stored.Y);
        double Cosine(int axis, int k, int j) => (k == 0 || 2 * k == size[axis] ? 1 : 2) * double.CosPi(2.0 * k * j / size[axis]);
        double Wave(Extent k, Extent j) => Cosine(0, k.X, j.X) * Cosine(1, k.Y, j.Y) * Cosine(2, k.Z, j.Z);
        double[] given = [.. new Random(1).Values((int)stored.Count).Select((value, i) => i % stored.X < columns ? value : 0)];

        using var actual = new Scratch(given.Length);
        given.CopyTo(actual.Span);
        new RealFft(size).Even.Transform(actual.Pointer, columns, default);

        Near.Equal(
            given.Select((_, j) => given.Select((value, k) => value * Wave(IndicesOf(k), IndicesOf(j))).Sum()),
            actual.Span.ToArray(),
            1e-11
        );
    }

    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 8)]
    [InlineData(667, 675)]
    [InlineData(8193, 8640)]
    public void Fast_sizes_have_only_small_factors(int minimum, int expected) => Assert.Equal(expected, Fft.FastSize(minimum));

    private sealed class RandomSpectrum(Extent size, int columns) : HalfSpectrum(columns)
    {
        private readonly double[] _values =
        [
            .. new Random(1)
                .Values(16 * RealFft.BlocksFor(size.X) * size.Rows)
                .Select((value, i) => i / (16 * size.Rows) * 8 + i % 8 < columns ? value : 0),
        ];

        public override void Read(int block, int ky, double* elements)
        {
            for (int k = 0; k < (size.Z > 1 ? size.Z : size.Y); k++)
                _values.AsSpan(size.Z > 1 ? Start(block, ky, k) : Start(block, k, 0), 16).CopyTo(new Span<double>(elements + 16 * k, 16));
        }

        public double Sum(int x, int y, int z)
        {
            double sum = 0;
            for (int row = 0; row < size.Rows; row++)
            {
                for (int kx = 0; kx <= size.X / 2; kx++)
                {
                    int ky = row % size.Y,
                        kz = row / size.Y,
                        at = Start(kx / 8, ky, kz) + kx % 8;
                    (double sin, double cos) = double.SinCosPi(
                        2 * ((double)kx * x / size.X + (double)ky * y / size.Y + (double)kz * z / size.Z)
                    );
                    sum += (kx == 0 || 2 * kx == size.X ? 1 : 2) * (_values[at] * cos - _values[at + 8] * sin);
                }
            }

            return sum;
        }

        private int Start(int block, int ky, int kz) => 16 * ((block * size.Y + ky) * size.Z + kz);
    }
}
