namespace Spartan.Service.Readers;

/// <summary>Decodes a binary number of any width up to 64 bits, as npy files and TIFFs hold them.</summary>
internal static class StoredNumber
{
    public static ulong BitsOf(ReadOnlySpan<byte> bytes, bool isBigEndian)
    {
        ulong bits = 0;
        for (int i = 0; i < bytes.Length; i++)
            bits = bits << 8 | bytes[isBigEndian ? i : bytes.Length - 1 - i];
        return bits;
    }

    /// <summary>The lowest so many bits, as an integer in two's complement.</summary>
    public static long AsSigned(ulong bits, int width) => (long)(bits << 64 - width) >> 64 - width;

    /// <summary>The lowest 16, 32 or 64 bits, as an IEEE 754 number.</summary>
    public static double AsFloat(ulong bits, int width) =>
        width switch
        {
            16 => (double)BitConverter.UInt16BitsToHalf((ushort)bits),
            32 => BitConverter.UInt32BitsToSingle((uint)bits),
            _ => BitConverter.UInt64BitsToDouble(bits),
        };
}
