using System.Buffers;
using System.Text;

namespace Spartan.Service.Formats;

/// <summary>What a binary format puts around the arrays' values.</summary>
/// <param name="Opening">What comes before the first array.</param>
internal sealed record Frame(params Frame.Part[] Opening)
{
    public byte[] BeforeEachArray { get; init; } = [];

    public byte[] Closing { get; init; } = [];

    /// <summary>A known number of bytes, which need not be in memory until they are written.</summary>
    public sealed record Part(long Length, Action<ResponseBody> Write)
    {
        public static Part Of(byte[] bytes) => new(bytes.Length, output => output.Write(bytes));

        /// <summary>Lines of text, which are made once to be measured and again to be written.</summary>
        public static Part OfLines(IEnumerable<string> lines) => new(lines.Sum(line => Encoding.UTF8.GetByteCount(line) + 1L), output =>
            {
                foreach (string line in lines)
                    output.Write(line + '\n');
            });
    }
}
