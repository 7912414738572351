namespace Spartan.Service.Requests;

internal enum FieldKind
{
    Number,
    Integer,
    Boolean,
    Text,
    Numbers,
    Texts,

    /// <summary>A list of numbers, or of lists of coordinates.</summary>
    Vectors,
    Table,

    /// <summary>Vectors, or a table.</summary>
    Places,
    Group,
    Groups,
}

/// <summary>A field of a request. The binder takes its known names from these, and the OpenAPI document its schemas.</summary>
internal sealed record Field(string Name, FieldKind Kind, string Description)
{
    /// <summary>The fields of a group.</summary>
    public Field[] Members { get; init; } = [];

    /// <summary>The keywords that a text may be.</summary>
    public string[] Choices { get; init; } = [];

    /// <summary>A field whose keywords are an enum's names, as least-squares is LeastSquares.</summary>
    public static Field Choice<T>(string name, string description)
        where T : struct, Enum => new(name, FieldKind.Text, description) { Choices = [.. Enum.GetValues<T>().Select(Keyword)] };

    public static string Keyword<T>(T value)
        where T : struct, Enum => System.Text.Json.JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}
