using Spartan.Service.Binding;

namespace Spartan.Service.Readers;

/// <summary>What stands for no value in a table: the usual words, and any further words and codes that the user names.</summary>
internal sealed class MissingValues(string[] named)
{
    private readonly string[] _words = ["", "NA", "NaN", "null", "N/A", "#N/A", .. named];

    private readonly double[] _codes =
    [
        .. named.Select(word => Argument.TryNumber(word, out double code) ? code : double.NaN).Where(double.IsFinite),
    ];

    public static MissingValues Usual { get; } = new([]);

    /// <summary>The cause of refusing a cell that is neither a number nor missing.</summary>
    public static string NotANumber(ReadOnlySpan<char> cell) =>
        $"{UserText.Quote(cell)} is not a finite number. Mend it, or list it in missing";

    public bool Includes(ReadOnlySpan<char> text)
    {
        foreach (string word in _words)
        {
            if (text.Equals(word, StringComparison.OrdinalIgnoreCase))
                return true;
        }

        return false;
    }

    /// <summary>Replaces the codes by NaN, however they were spelt, and also where a file holds them in single precision.</summary>
    public void Erase(Span<double> values)
    {
        foreach (double code in _codes)
        {
            values.Replace(code, double.NaN);
            // A whole number that single precision cannot hold would round to a neighbour, which may be a true value.
            if (!double.IsInteger(code) || Math.Abs(code) > long.MaxValue)
                values.Replace((float)code, double.NaN);
        }
    }
}
