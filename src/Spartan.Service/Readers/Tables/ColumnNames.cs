using System.Globalization;
using System.Text.RegularExpressions;

namespace Spartan.Service.Readers;

/// <summary>The names of a table's columns, and the rules by which a user's name finds one of them.</summary>
/// <param name="All">The names as the table has them.</param>
internal sealed partial record ColumnNames(string[] All)
{
    /// <summary>Whether a name may run on into a description, as on the lines of a Geo-EAS file.</summary>
    public bool HaveDescriptions { get; init; }

    /// <summary>Whether the table has no header, so that the names are only the columns' numbers.</summary>
    public bool AreNumbers { get; private init; }

    public static ColumnNames Numbered(int count) =>
        new([.. Enumerable.Range(1, count).Select(number => $"{number}")]) { AreNumbers = true };

    /// <summary>A name without the unit that follows it in brackets.</summary>
    public static ReadOnlySpan<char> WithoutUnit(string name) =>
        name is [.., ')' or ']' or '）'] && name.IndexOfAny(['(', '[', '（']) is > 0 and int bracket
            ? name.AsSpan(..bracket).TrimEnd()
            : name;

    public bool Has(string name) => Named(name).Length > 0;

    /// <summary>
    /// The indices of the columns that a name means, by the first rule that gives any. Its own letter case wins, as R's row numbers
    /// come back as a column X beside x.
    /// </summary>
    public int[] Named(string name)
    {
        const StringComparison AnyCase = StringComparison.OrdinalIgnoreCase;
        Func<string, bool>[] rules =
        [
            own => own == name,
            own => own.AsSpan().Trim().Equals(name, AnyCase),
            own => WithoutUnit(own).Equals(name, AnyCase),
            own => HaveDescriptions && own.Length > name.Length && own.StartsWith(name, AnyCase) && own[name.Length] is ' ' or '\t' or ',',
        ];
        return rules
            .Select(rule => (int[])[.. Enumerable.Range(0, All.Length).Where(index => rule(All[index]))])
            .FirstOrDefault(indices => indices.Length > 0)
            ?? [];
    }

    /// <summary>The same, or failing that, of the column whose number, from 1, the name is.</summary>
    public int[] NamedOrNumbered(string name) =>
        Named(name) is { Length: > 0 } indices ? indices
        : int.TryParse(name, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= All.Length
            ? [number - 1]
        : [];

    /// <summary>Whether a name is one that rows are usually numbered or labelled by.</summary>
    public static bool IsIdentifier(string name) => IdentifierName().IsMatch(name);

    [GeneratedRegex(
        @"^(fid|objectid|no|nr|num|number|index|row|code|site|station|sample|well|year|date)\.?$|(^|[_ .])id$",
        RegexOptions.IgnoreCase
    )]
    private static partial Regex IdentifierName();
}

/// <summary>What a request expects of a table's names, by which a header is told from a title.</summary>
/// <param name="AreComplete">Whether the names hold every column to be read, so that no others matter.</param>
/// <param name="HaveCoordinates">Whether they hold the coordinates.</param>
internal sealed record ExpectedNames(Func<ColumnNames, bool> AreComplete, Func<ColumnNames, bool> HaveCoordinates)
{
    public static ExpectedNames Any { get; } = new(_ => false, _ => false);
}
