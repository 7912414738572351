namespace Spartan.Service.Readers;

internal enum ColumnKind
{
    Numbers,

    /// <summary>Labels if its first value is text, and otherwise numbers.</summary>
    NumbersOrLabels,
    Labels,
}

/// <summary>A column to read.</summary>
/// <param name="Name">Its name.</param>
/// <param name="NamedBy">The parameter that can name another column instead.</param>
/// <param name="Axis">For a coordinate that the user has not named, its axis, so that a geometry can supply it.</param>
/// <param name="Aliases">Other usual names, in order of preference.</param>
internal sealed record Column(string Name, string NamedBy, int? Axis = null, params string[] Aliases)
{
    public ColumnKind Kind { get; init; }

    public IEnumerable<string> Names => Aliases.Prepend(Name);

    public bool IsNamed(string name) => Names.Contains(name, StringComparer.OrdinalIgnoreCase);

    public static Column[] Coordinates(int dimension) =>
        [.. "xyz"[..dimension].Select((name, axis) => new Column($"{name}", $"{name}Column", axis))];
}
