namespace Spartan.Numerics;

/// <summary>
/// Numbered streams of standard normals, which can be read at any position. Generators are linear in these, so a test can
/// substitute unit vectors and form a generator's covariance exactly.
/// </summary>
internal abstract unsafe class Noise
{
    /// <summary>Streams are read in whole blocks of this many normals.</summary>
    public const int BlockSize = 16;

    public static long BlocksFor(long count) => (count + BlockSize - 1) / BlockSize;

    public abstract void Fill(int stream, long firstBlock, int blocks, double* destination);

    /// <summary>Adds independent normals of one standard deviation to every value.</summary>
    public void AddTo(double* values, int count, int stream, double deviation, CancellationToken cancellation)
    {
        const int Piece = 4096;
        Cores.ForRanges(
            count,
            Piece,
            (start, length) =>
            {
                double* normals = stackalloc double[Piece];
                Fill(stream, start / BlockSize, (int)BlocksFor(length), normals);
                for (int i = 0; i < length; i++)
                    values[start + i] += deviation * normals[i];
            },
            cancellation
        );
    }
}
