namespace Spartan.Service.Binding;

internal enum ValueKind
{
    Number,
    Integer,
    Boolean,
    Text,
    Numbers,
    Texts,

    /// <summary>An object whose members, of any names, are numbers.</summary>
    NamedNumbers,

    /// <summary>A list of numbers, or of lists of them.</summary>
    Vectors,
    Table,

    /// <summary>Vectors, or a table.</summary>
    Places,

    /// <summary>GeoJSON, a GIS file, or a keyword.</summary>
    Polygons,

    /// <summary>A file, which only a form can carry.</summary>
    File,
    Group,
    Groups,
}

/// <summary>What the interface says about one named value of a request or an answer. The OpenAPI document is made from these.</summary>
internal record Declaration(string Name, ValueKind Kind, string Description)
{
    /// <summary>The declarations within a group.</summary>
    public Declaration[] Members { get; init; } = [];

    /// <summary>The only values that it may have, if they are few.</summary>
    public string[] Choices { get; init; } = [];

    public Interval? Range { get; init; }

    public int? MaxItems { get; init; }

    /// <summary>The default as a user would write it: a number, a keyword or a list.</summary>
    public object? ShownDefault { get; init; }

    public bool IsRequired { get; init; }

    /// <summary>Whether in a query its name means a group's member instead.</summary>
    public bool IsBodyOnly { get; init; }

    /// <summary>Whether a form may give it as a file of any format.</summary>
    public bool TakesFiles => Kind is ValueKind.Table or ValueKind.Places or ValueKind.Polygons or ValueKind.File;

    public bool Is(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>A declaration that can also read its value from a request. <see cref="Parameter"/> makes them.</summary>
internal sealed record Parameter<T> : Declaration
{
    public Parameter(Declaration declaration, Func<Argument, T> read)
        : base(declaration) => Read = read;

    public Func<Argument, T> Read { get; }

    /// <summary>The value when none is given.</summary>
    public T? Default { get; init; }
}
