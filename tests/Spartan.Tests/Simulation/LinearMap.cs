namespace Spartan.Tests.Simulation;

/// <summary>The exact covariance of a generator: it is drawn once for each of its normal inputs, with that one 1 and the rest 0.</summary>
internal static unsafe class LinearMap
{
    /// <summary>The covariance matrix, or null if the generator has more inputs than is quick.</summary>
    public static double[]? Covariance(SumPlan plan, int maxInputs)
    {
        double[] field = new double[plan.Count],
            covariance = new double[plan.Count * plan.Count];
        void Add(Noise noise)
        {
            fixed (double* values = field)
                plan.Draw(noise, values, default);
            for (int row = 0; row < field.Length; row++)
            {
                Span<double> sums = covariance.AsSpan(row * field.Length, field.Length);
                System.Numerics.Tensors.TensorPrimitives.MultiplyAdd(field, field[row], sums, sums);
            }
        }

        return ForEachInput(Add, maxInputs) ? covariance : null;
    }

    /// <summary>Draws with noise of all zeros, to find the inputs, and then with each. False if there are too many.</summary>
    public static bool ForEachInput(Action<Noise> draw, int maxInputs = int.MaxValue)
    {
        var noise = new UnitNoise();
        draw(noise);
        if (noise.Blocks.Count * Noise.BlockSize > maxInputs)
            return false;
        foreach ((int stream, long block) in noise.Blocks.ToArray())
        {
            for (int i = 0; i < Noise.BlockSize; i++)
            {
                noise.One = (stream, block * Noise.BlockSize + i);
                draw(noise);
            }
        }

        return true;
    }

    public sealed class UnitNoise : Noise
    {
        public HashSet<(int Stream, long Block)> Blocks { get; } = [];

        public (int Stream, long Position)? One { get; set; }

        public override void Fill(int stream, long firstBlock, int blocks, double* destination)
        {
            var values = new Span<double>(destination, blocks * BlockSize);
            values.Clear();
            if (One is not var (hotStream, position))
            {
                lock (Blocks)
                    Blocks.UnionWith(Enumerable.Range(0, blocks).Select(i => (stream, firstBlock + i)));
            }
            else if (stream == hotStream && position - firstBlock * BlockSize is var at and >= 0 && at < values.Length)
            {
                values[(int)at] = 1;
            }
        }
    }
}
