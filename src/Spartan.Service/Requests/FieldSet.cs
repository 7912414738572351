using System.Text.Json;

namespace Spartan.Service.Requests;

/// <summary>
/// The given fields of a request, or of a group within it, with typed readers whose errors name the field. A value is JSON, text
/// from the query, a nested set, or what a body other than JSON was read into.
/// </summary>
internal sealed class FieldSet(Field[] known, string path)
{
    private readonly Dictionary<string, object> _given = [];
    private readonly HashSet<string> _read = [];

    public Field[] Known => known;

    public static string Shorten(string text) => text.Length <= 60 ? text : text[..57] + "...";

    public string PathOf(string name) => path.Length == 0 ? name : $"{path}.{name}";

    public InvalidInputException Invalid(string name, string problem) => new(PathOf(name), problem);

    public InvalidInputException Missing(string name) =>
        Invalid(name, $"is missing. {known.First(field => field.Name == name).Description.TrimEnd('.')}");

    /// <summary>Adds the members of a JSON object, and refuses every one that is unknown.</summary>
    public FieldSet Merge(JsonElement json)
    {
        string name = path.Length == 0 ? "body" : path;
        if (json.Unbox().ValueKind != JsonValueKind.Object)
            throw new InvalidInputException(name, $"must be a JSON object, but is {json.Describe()}");
        List<(string, string)> unknown = [];
        foreach (JsonProperty property in json.Unbox().EnumerateObject())
        {
            string given = JsonInput.NameOf(property, name);
            if (known.FirstOrDefault(field => field.Is(given)) is { } field)
                Set(field, property.Value);
            else if (unknown.Count < 10)
                unknown.Add((PathOf(Shorten(given)), Unknown(given)));
        }

        return unknown.Count == 0 ? this : throw new InvalidInputException(unknown);
    }

    public void Set(Field field, object value)
    {
        if (value is JsonElement json && IsAbsent(json, field.Kind))
            return;
        if (field.Kind == FieldKind.Group)
            Open(field).Merge(value as JsonElement? ?? throw Invalid(field.Name, "must be a JSON object"));
        else if (!_given.TryAdd(field.Name, value))
            throw Invalid(field.Name, "is given twice");
    }

    public FieldSet Open(Field group) =>
        (FieldSet)(_given.GetValueOrDefault(group.Name) ?? (_given[group.Name] = new FieldSet(group.Members, PathOf(group.Name))));

    public bool Has(string name) => _given.ContainsKey(name);

    /// <summary>The paths of the fields that were given and never read.</summary>
    public IEnumerable<string> Unused() =>
        _given.SelectMany(pair =>
            !_read.Contains(pair.Key) ? [PathOf(pair.Key)]
            : pair.Value is FieldSet group ? group.Unused()
            : []
        );

    /// <summary>Makes a library object, and reports a refused argument as the field of that name here.</summary>
    public T Build<T>(Func<T> make)
    {
        try
        {
            return make();
        }
        catch (InvalidArgumentException invalid)
        {
            throw Invalid(invalid.ParamName!, invalid.Problem);
        }
    }

    public object? Value(string name)
    {
        _read.Add(name);
        return _given.GetValueOrDefault(name);
    }

    public FieldSet? Group(string name) => (FieldSet?)Value(name);

    public IEnumerable<FieldSet>? Groups(string name) =>
        Value(name) switch
        {
            null => null,
            JsonElement json => json.Items()
                .Select((item, i) => new FieldSet(known.First(field => field.Name == name).Members, $"{PathOf(name)}[{i}]").Merge(item)),
            _ => throw Invalid(name, "must be a JSON list of objects"),
        };

    public double? Number(string name) =>
        Value(name) switch
        {
            null => null,
            JsonElement json when json.TryNumber(PathOf(name), out double number) => number,
            string text when JsonInput.TryNumber(text, out double number) => number,
            var other => throw Invalid(name, $"must be a finite number, but is {Describe(other)}"),
        };

    public long? Whole(string name, long least, long most) =>
        Number(name) switch
        {
            null => null,
            { } number when double.IsInteger(number) && number >= least && number <= most => (long)number,
            { } number => throw Invalid(name, $"must be a whole number from {least} to {most}, but is {number}"),
        };

    public bool? Flag(string name) =>
        Value(name) switch
        {
            null => null,
            JsonElement json when json.Unbox().ValueKind is JsonValueKind.True or JsonValueKind.False => json.Unbox().GetBoolean(),
            string text when bool.TryParse(text, out bool flag) => flag,
            "0" => false,
            "1" => true,
            var other => throw Invalid(name, $"must be true or false, but is {Describe(other)}"),
        };

    public string? Text(string name) => Value(name) is JsonElement json ? json.Text(PathOf(name)) : (string?)Value(name);

    public string[] Texts(string name) =>
        Value(name) is JsonElement json
            ? [.. json.Items().Select(item => item.Text(PathOf(name)))]
            : Text(name)?.Split(',', StringSplitOptions.TrimEntries) ?? [];

    /// <summary>One of the field's keywords, in its own letter case.</summary>
    public string? Keyword(string name)
    {
        string[] choices = known.First(field => field.Name == name).Choices;
        return Text(name) is not { } text
            ? null
            : choices.FirstOrDefault(choice => choice.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase))
                ?? throw Invalid(
                    name,
                    $"must be one of {string.Join(", ", choices)}, but is {Describe(text)}; "
                        + $"the nearest is {Spelling.Nearest(text, choices)}"
                );
    }

    public T? Choice<T>(string name)
        where T : struct, Enum => Keyword(name) is { } keyword ? Enum.GetValues<T>().First(value => Field.Keyword(value) == keyword) : null;

    /// <summary>A list of numbers, or of equally long lists of numbers.</summary>
    public NumberArray? Vectors(string name) =>
        Value(name) switch
        {
            null => null,
            JsonElement json when json.Unbox().ValueKind == JsonValueKind.String => NumberArray.FromText(
                json.Text(PathOf(name)),
                PathOf(name)
            ),
            JsonElement json => NumberArray.FromJson(json, PathOf(name)),
            string text => NumberArray.FromText(text, PathOf(name)),
            var binary => (NumberArray)binary,
        };

    public NumberArray? Numbers(string name) =>
        Vectors(name) is not { } numbers ? null
        : numbers.Width is null or 1 ? numbers
        : throw Invalid(name, "must be a list of numbers, not of lists");

    // R writes a missing scalar as [null], and an empty group as [].
    private static bool IsAbsent(JsonElement json, FieldKind kind) =>
        kind switch
        {
            FieldKind.Number or FieldKind.Integer or FieldKind.Boolean or FieldKind.Text => json.Unbox().IsAbsent(),
            FieldKind.Group => json.IsAbsent() || !json.Items().Any(),
            _ => json.IsAbsent(),
        };

    private static string Describe(object value) =>
        value is JsonElement json ? json.Describe() : InvalidInputException.Quote(value.ToString());

    private string Unknown(string name) =>
        known.FirstOrDefault(group => group.Members.Any(member => member.Is(name))) is { Kind: FieldKind.Group } home
            ? $"belongs inside {PathOf(home.Name)}"
            : Spelling.UnknownField(name, known.Select(field => field.Name));
}
