using System.Text;
using Spartan.Service.Readers;

namespace Spartan.Service.Formats;

/// <summary>NumPy's format, version 1.0.</summary>
internal sealed class NpyFormat() : BinaryFormat("npy", "application/x-npy")
{
    // The values start on a multiple of 64 bytes. Besides the text, the header has 6 of magic, 2 of version, 2 of length and a newline.
    private const int Alignment = 64,
        FixedBytes = 11;

    protected override byte[] Header(ArrayStack arrays, int valueBytes)
    {
        string shape = arrays.FullShape is [int only] ? $"{only}," : string.Join(", ", arrays.FullShape),
            text = $"{{'descr': '<f{valueBytes}', 'fortran_order': False, 'shape': ({shape}), }}";
        text = text.PadRight((text.Length + FixedBytes + Alignment - 1) / Alignment * Alignment - FixedBytes) + "\n";
        return [.. BinaryNumbers.NpyMagic, 1, 0, (byte)text.Length, (byte)(text.Length >> 8), .. Encoding.ASCII.GetBytes(text)];
    }
}
