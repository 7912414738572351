using System.Globalization;
using System.Text.Json;

namespace Spartan.Service.Binding;

/// <summary>One value as a request gave it, with the conversions that name its path when they fail.</summary>
/// <param name="Path">Its place in the request, such as model.eta1.</param>
/// <param name="Value">
/// Text from the URL, a <see cref="JsonSlice"/>, the <see cref="Arguments"/> of a group, or a file.
/// </param>
internal sealed record Argument(string Path, object Value)
{
    public static bool TryNumber(ReadOnlySpan<char> text, out double number) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out number) && double.IsFinite(number);

    public InvalidInputException Invalid(string problem) => new(Path, problem);

    public double Number(Interval? range = null)
    {
        double number = Value switch
        {
            JsonSlice json when json.TryNumber(Path, out double parsed) => parsed,
            string text when TryNumber(text, out double parsed) => parsed,
            _ => throw Invalid($"must be a finite number, but is {Describe()}"),
        };
        return range is null || range.Contains(number) ? number : throw Invalid($"must be {range}, but is {number}");
    }

    public double Integer(Interval range) =>
        Number() is var number && double.IsInteger(number) && range.Contains(number)
            ? number
            : throw Invalid(
                $"must be a whole number {(double.IsFinite(range.Maximum) ? range : $"from {range.Minimum}")}, but is {number}"
            );

    public bool Flag() =>
        Value switch
        {
            JsonSlice json when json.Unbox().Kind is JsonValueKind.True or JsonValueKind.False => json.Unbox().Kind == JsonValueKind.True,
            string text when bool.TryParse(text, out bool flag) => flag,
            "0" => false,
            "1" => true,
            _ => throw Invalid($"must be true or false, but is {Describe()}"),
        };

    public string Text() => Value is JsonSlice json ? json.Text(Path) : (string)Value;

    /// <summary>Text that JSON may give as a number, as it may a column's or a sheet's.</summary>
    public string TextOrNumber() => Value is JsonSlice json && json.Unbox().Kind == JsonValueKind.Number ? json.Unbox().Describe() : Text();

    public string[] Texts(int maxItems)
    {
        IEnumerable<string> items = Value is JsonSlice json
            ? json.Items().Select(item => new Argument(Path, item).TextOrNumber())
            : Text().Split(',', StringSplitOptions.TrimEntries);
        string[] texts = [.. items.Take(maxItems + 1)];
        return texts.Length <= maxItems ? texts : throw Invalid($"can hold at most {maxItems} names");
    }

    public string Keyword(string[] choices)
    {
        string text = Text();
        return choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
            ?? throw Invalid(
                $"must be one of {string.Join(", ", choices)}, but is {UserText.Quote(text)}; "
                    + $"the nearest is {Spelling.Nearest(text, choices)}"
            );
    }

    public Arguments[] Groups(Declaration[] members, int maxItems)
    {
        if (Value is not JsonSlice json)
            throw Invalid("must be a JSON list of objects");
        Arguments[] groups = [.. json.Items().Take(maxItems + 1).Select((item, i) => new Arguments(members, $"{Path}[{i}]").Merge(item))];
        return groups.Length > 0 && groups.Length <= maxItems ? groups : throw Invalid($"must hold 1 to {maxItems} objects");
    }

    private string Describe() => Value is JsonSlice json ? json.Describe() : UserText.Quote(Value.ToString());
}
