using Spartan.Geometry;
using Spartan.Numerics;

namespace Spartan.Simulation;

/// <summary>
/// Sums the waves of a <see cref="QuadratureRule"/> over a grid, one axis at a time: the later axes give, for each line along this
/// one, the amplitudes of its waves. With random amplitudes the sum is a field. With the weights as the cosines' amplitudes, and no
/// sines, the same sum is that field's exact covariance.
/// </summary>
internal sealed unsafe class QuadratureSum
{
    /// <summary>A core takes this many nodes at a time, so that it writes a whole cache line of amplitudes.</summary>
    public const int NodesInPiece = 8;

    // Long lines are cut into runs for the cores to share, and short ones are taken several at a time. Sums restart at each run,
    // so their last digits depend on its length.
    private const int RunLength = 8192,
        MinCellsInPiece = 512;

    private readonly Metric _metric;
    private readonly Grid _places;
    private readonly Noise? _noise;
    private readonly int _stream;
    private readonly CancellationToken _cancellation;

    private QuadratureSum(Metric metric, Grid places, Noise? noise, int stream, CancellationToken cancellation) =>
        (_metric, _places, _noise, _stream, _cancellation) = (metric, places, noise, stream, cancellation);

    /// <summary>The sum that is a field.</summary>
    public static QuadratureSum OfNoise(Metric metric, Grid cells, Noise noise, int stream, CancellationToken cancellation) =>
        new(metric, cells, noise, stream, cancellation);

    /// <summary>The sum that is minus the covariance.</summary>
    public static QuadratureSum OfNegatedWeights(Metric metric, Grid lags, CancellationToken cancellation) =>
        new(metric, lags, noise: null, stream: 0, cancellation);

    public void Add(QuadratureRule rule, double* destination) => Add(rule, axis: 0, firstBlock: 0, destination);

    /// <summary>Adds the rule's waves to an array over this axis and the later ones.</summary>
    private void Add(QuadratureRule rule, int axis, long firstBlock, double* destination)
    {
        int lines = _places.Size.CountAfter(axis);
        // A row of cosine amplitudes and then one of sine amplitudes, for each line.
        using var amplitudes = new Scratch(2L * rule.Frequencies.Length * lines);
        Bulk.Clear(amplitudes.Pointer, amplitudes.Length, _cancellation);
        if (rule.Inner.Length == 0)
        {
            FillFromWeights(rule, firstBlock, amplitudes.Pointer);
        }
        else
        {
            Cores.ForRanges(
                rule.Inner.Length,
                NodesInPiece,
                (start, count) => FillFromInner(rule, axis, firstBlock, start, count, amplitudes.Pointer),
                _cancellation
            );
        }

        int runsInLine = (_places.Size[axis] + RunLength - 1) / RunLength;
        Cores.ForRanges(
            lines * runsInLine,
            1 + MinCellsInPiece / _places.Size[axis],
            (start, count) =>
            {
                for (int run = start; run < start + count; run++)
                    AddRun(rule, axis, line: run / runsInLine, first: run % runsInLine * RunLength, amplitudes.Pointer, destination);
            },
            _cancellation
        );
    }

    private void AddRun(QuadratureRule rule, int axis, int line, int first, double* amplitudes, double* destination)
    {
        int waves = rule.Frequencies.Length,
            length = _places.Size[axis];
        double* cosines = amplitudes + 2L * waves * line;
        fixed (double* frequencies = rule.Frequencies)
        {
            SinusoidSum.AddTo(
                destination + (long)line * length + first,
                Math.Min(RunLength, length - first),
                Coordinate(axis, first, line),
                _metric[axis, axis] * _places.Step(axis),
                frequencies,
                cosines,
                cosines + waves,
                waves,
                _cancellation
            );
        }
    }

    /// <summary>The isotropic coordinate of a place on a line, which a shear moves with the later axes.</summary>
    private double Coordinate(int axis, int index, int line)
    {
        double coordinate = _metric[axis, axis] * _places.Centre(axis, index);
        for (int later = axis + 1; later < 3; later++)
        {
            (line, int laterIndex) = Math.DivRem(line, _places.Size[later]);
            coordinate += _metric[axis, later] * _places.Centre(later, laterIndex);
        }

        return coordinate;
    }

    private void FillFromWeights(QuadratureRule rule, long firstBlock, double* amplitudes)
    {
        int waves = rule.Frequencies.Length;
        _noise?.Fill(_stream, firstBlock, (int)rule.NoiseBlocks, amplitudes);
        for (int i = 0; i < waves; i++)
        {
            double weight = i < rule.Weights.Length ? rule.Weights[i] : 0,
                deviation = Math.Sqrt(weight);
            amplitudes[i] = _noise is null ? -weight : deviation * amplitudes[i];
            amplitudes[waves + i] *= deviation;
        }
    }

    /// <summary>The amplitudes of some nodes on every line, each a sum of that node's inner rule over the later axes.</summary>
    private void FillFromInner(QuadratureRule rule, int axis, long firstBlock, int start, int count, double* amplitudes)
    {
        int waves = rule.Frequencies.Length,
            lines = _places.Size.CountAfter(axis);
        using var columns = new Scratch((long)lines * count);
        // Row 0 of a line's amplitudes is the cosines, and row 1 the sines, which a covariance does not have.
        int rows = _noise is null ? 1 : 2;
        for (int row = 0; row < rows; row++)
        {
            Bulk.Clear(columns.Pointer, columns.Length, _cancellation);
            for (int i = start; i < start + count; i++)
            {
                long block = firstBlock + rule.NoiseOffsets[i] + row * rule.Inner[i].NoiseBlocks;
                Add(rule.Inner[i], axis + 1, block, columns.Pointer + (long)(i - start) * lines);
            }

            for (long line = 0; line < lines; line++)
            {
                _cancellation.Poll(line);
                for (int i = 0; i < count; i++)
                    amplitudes[(2 * line + row) * waves + start + i] = columns.Pointer[(long)i * lines + line];
            }
        }
    }
}
