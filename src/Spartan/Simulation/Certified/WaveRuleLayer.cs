using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// The waves of a quadrature rule with Gaussian amplitudes, summed one axis at a time: the later axes give, for each row, the
/// amplitudes of the waves along this one. The same sum with the weights as cosine amplitudes is the layer's exact covariance.
/// </summary>
internal sealed unsafe class WaveRuleLayer(WaveRule rule, Metric metric, Grid grid) : FieldLayer
{
    public override double WorkBytes => 16.0 * rule.Frequencies.Length * grid.Size.Rows + 8.0 * rule.NoiseBlocks;

    public double Semivariance(int axis) =>
        rule.At([.. Enumerable.Range(0, 3).Select(row => metric[row, axis] * grid.Step(axis))]).Semivariance;

    public void SubtractCovarianceFrom(LagTable table, CancellationToken cancellation) =>
        new Sum(metric, table.Lattice, null, 0, cancellation).Add(rule, 0, 0, table.Values);

    public override void Draw(Noise noise, int stream, double* field, bool add, CancellationToken cancellation)
    {
        if (!add)
            new Span<double>(field, grid.Count).Clear();
        new Sum(metric, grid.AtOrigin(), noise, stream, cancellation).Add(rule, 0, 0, field);
    }

    /// <summary>One evaluation: with noise, a field; without, minus the covariance.</summary>
    private sealed class Sum(Metric metric, Grid places, Noise? noise, int stream, CancellationToken cancellation)
    {
        private const int LineLength = 8192;

        /// <summary>Adds the rule's waves to an array over this axis and the later ones.</summary>
        public void Add(WaveRule rule, int axis, long firstBlock, double* destination)
        {
            int waves = rule.Frequencies.Length,
                rows = axis == 0 ? places.Size.Rows
                : axis == 1 ? places.Size.Z
                : 1;
            // A row of cosine amplitudes and then one of sine amplitudes, for each line.
            using Scratch amplitudes = Scratch.Zeroed(2L * waves * rows);
            if (rule.Inner.Length == 0)
            {
                FillLeaves(rule, firstBlock, amplitudes.Pointer);
            }
            else
            {
                Cores.ForRanges(
                    rule.Inner.Length,
                    8,
                    (start, count) => FillFromInner(rule, axis, firstBlock, start, count, rows, amplitudes.Pointer),
                    cancellation
                );
            }

            int length = places.Size[axis],
                pieces = (length + LineLength - 1) / LineLength;
            double step = metric[axis, axis] * places.Step(axis);
            Cores.ForRanges(
                rows * pieces,
                1 + 512 / length,
                (start, count) =>
                {
                    fixed (double* frequencies = rule.Frequencies)
                    {
                        for (int piece = start; piece < start + count; piece++)
                        {
                            int row = piece / pieces,
                                first = piece % pieces * LineLength;
                            double* a = amplitudes.Pointer + 2L * waves * row,
                                line = destination + (long)row * length + first;
                            WaveLine.AddTo(
                                line,
                                Math.Min(LineLength, length - first),
                                Start(axis, first, row),
                                step,
                                frequencies,
                                a,
                                a + waves,
                                waves
                            );
                        }
                    }
                },
                cancellation
            );
        }

        /// <summary>The coordinate of a line's first place, which a shear moves with the later axes.</summary>
        private double Start(int axis, int index, int row)
        {
            double start = metric[axis, axis] * places.Centre(axis, index);
            for (int later = axis + 1; later < 3; row /= places.Size[later++])
                start += metric[axis, later] * places.Centre(later, row % places.Size[later]);
            return start;
        }

        private void FillLeaves(WaveRule rule, long firstBlock, double* amplitudes)
        {
            int waves = rule.Frequencies.Length;
            noise?.Fill(stream, firstBlock, (int)rule.NoiseBlocks, amplitudes);
            for (int i = 0; i < waves; i++)
            {
                double weight = i < rule.Weights.Length ? rule.Weights[i] : 0,
                    deviation = Math.Sqrt(weight);
                amplitudes[i] = noise is null ? -weight : deviation * amplitudes[i];
                amplitudes[waves + i] *= deviation;
            }
        }

        private void FillFromInner(WaveRule rule, int axis, long firstBlock, int start, int count, int rows, double* amplitudes)
        {
            int waves = rule.Frequencies.Length;
            using var columns = new Scratch((long)rows * count);
            for (int sine = 0; sine < (noise is null ? 1 : 2); sine++)
            {
                columns.Span.Clear();
                for (int i = start; i < start + count; i++)
                {
                    long block = firstBlock + rule.NoiseOffsets[i] + sine * rule.Inner[i].NoiseBlocks;
                    Add(rule.Inner[i], axis + 1, block, columns.Pointer + (long)(i - start) * rows);
                }

                for (long row = 0; row < rows; row++)
                {
                    for (int i = 0; i < count; i++)
                        amplitudes[(2 * row + sine) * waves + start + i] = columns.Pointer[(long)i * rows + row];
                }
            }
        }
    }
}
