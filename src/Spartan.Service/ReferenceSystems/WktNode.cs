using System.Globalization;
using System.Text.RegularExpressions;

namespace Spartan.Service.ReferenceSystems;

/// <summary>An element of WKT 1 or 2, as KEYWORD["text", 1.5, CHILD[…]]. Its values are its texts, numbers and bare words.</summary>
internal sealed partial record WktNode(string Keyword, List<string> Values, List<WktNode> Children)
{
    // The longest definition in the EPSG dataset has under 10,000 characters, and the deepest has under 10 levels.
    private const int MaxLength = 100_000,
        MaxDepth = 20;

    public string Name => Values.FirstOrDefault("");

    /// <summary>The first element of the text, or null if that is not WKT. ESRI's vertical system, after it, is not read.</summary>
    public static WktNode? Parse(string text)
    {
        Stack<WktNode> open = [];
        for (Match token = Token().Match(text, 0, Math.Min(text.Length, MaxLength)); token.Success; token = token.NextMatch())
        {
            if (token.Groups["keyword"] is { Success: true } keyword && open.Count < MaxDepth)
                open.Push(new WktNode(keyword.Value.ToUpperInvariant(), [], []));
            else if (open.Count is 0 || token.Groups["keyword"].Success)
                return null;
            else if (token.Groups["value"] is { Success: true } value)
                open.Peek().Values.Add(value.Value);
            else if (open.Pop() is var closed && open.TryPeek(out WktNode? parent))
                parent.Children.Add(closed);
            else
                return closed;
        }

        return null;
    }

    /// <summary>A name without its case, spaces and punctuation, in which the dialects differ.</summary>
    public static string Simplify(string name) => string.Concat(name.Where(char.IsAsciiLetterOrDigit)).ToLowerInvariant();

    public WktNode? Child(params string[] keywords) => Children.Find(child => keywords.Contains(child.Keyword));

    /// <summary>The value after the name, or a later one; NaN if it is not a number.</summary>
    public double Number(int index = 1) =>
        double.TryParse(Values.ElementAtOrDefault(index), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            ? number
            : double.NaN;

    [GeneratedRegex(
        """\G(?>[\s,\uFEFF]*)(?:(?<keyword>(?>\w+))(?>\s*)[\[(]|"(?<value>(?>(?:[^"]|"")*))"|(?<value>[^\s,"\[\]()]+)|[\])])"""
    )]
    private static partial Regex Token();
}
