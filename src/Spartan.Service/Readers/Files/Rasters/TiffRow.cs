namespace Spartan.Service.Readers;

/// <summary>How one unpacked row of a strip or tile holds its samples.</summary>
/// <param name="Pixels">The row's width.</param>
/// <param name="Stride">The number of samples that each pixel has in the row.</param>
/// <param name="Bits">The size of a sample.</param>
/// <param name="Predictor">2 if a sample is its difference from the one before; 3 if each byte is (TIFF Technical Note 3).</param>
/// <param name="IsBigEndian">The file's byte order.</param>
internal sealed record TiffRow(int Pixels, int Stride, int Bits, long Predictor, bool IsBigEndian)
{
    public const int NoPredictor = 1;

    private const int SampleDifferences = 2,
        ByteDifferences = 3;

    public bool IsValid => Predictor == NoPredictor || (Predictor is SampleDifferences or ByteDifferences && Bits % 8 == 0);

    /// <summary>A row starts on a whole byte.</summary>
    public double Bytes => Math.Ceiling((double)Pixels * Stride * Bits / 8);

    /// <summary>Gives the values of one of each pixel's samples, for as many pixels as there is room. It may overwrite the row.</summary>
    public void Read(Span<byte> row, int sample, TiffSamples type, Span<double> values, CancellationToken cancellation)
    {
        if (Predictor == ByteDifferences)
        {
            for (int i = Stride + sample; i < row.Length; i += Stride)
                row[i] += row[i - Stride];
        }

        ulong bits = 0,
            mask = ulong.MaxValue >> 64 - Bits;
        for (int pixel = 0; pixel < values.Length; pixel++)
        {
            cancellation.ThrowIfCancellationRequested();
            ulong stored = Stored(row, (long)pixel * Stride + sample);
            bits = (Predictor == SampleDifferences ? bits + stored : stored) & mask;
            values[pixel] = type.ValueOf(bits);
        }
    }

    /// <summary>A sample in the lowest bits, above which there may be those of the sample before.</summary>
    private ulong Stored(ReadOnlySpan<byte> row, long index)
    {
        if (Predictor == ByteDifferences)
        {
            // The row has every sample's highest byte, then every sample's next, and so on.
            ulong bits = 0;
            for (int at = (int)index; at < row.Length; at += Pixels * Stride)
                bits = bits << 8 | row[at];
            return bits;
        }

        (long first, long end) = (index * Bits, (index + 1) * Bits);
        ReadOnlySpan<byte> bytes = row[(int)(first / 8)..(int)((end + 7) / 8)];
        return StoredNumber.BitsOf(bytes, IsBigEndian || Bits % 8 != 0) >> (int)(-end & 7);
    }
}
