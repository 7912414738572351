using System.Text.Json;

namespace Spartan.Service.Binding;

/// <summary>What a request gave for the parameters of a route, or of a group within it. It remembers which of them were used.</summary>
internal sealed class Arguments(Declaration[] known, string path)
{
    /// <summary>Enough to mend a request by, and few enough that the error stays small.</summary>
    public const int MaxUnknownNames = 10;

    private readonly Dictionary<string, object> _given = [];
    private readonly HashSet<string> _used = [];

    public Declaration[] Known => known;

    public bool IsEmpty => _given.Count == 0;

    /// <summary>The parameter's checked value, or its default.</summary>
    public T Get<T>(Parameter<T> parameter)
    {
        _used.Add(parameter.Name);
        return Peek(parameter);
    }

    /// <summary>The same, without counting as a use.</summary>
    public T Peek<T>(Parameter<T> parameter)
    {
        if (_given.TryGetValue(parameter.Name, out object? value))
            return parameter.Read(new Argument(PathOf(parameter.Name), value));
        return parameter.IsRequired ? throw Missing(parameter) : parameter.Default!;
    }

    public bool Has(Declaration parameter) => _given.ContainsKey(parameter.Name);

    public string PathOf(string name) => path.Length == 0 ? name : $"{path}.{name}";

    public InvalidInputException Invalid(Declaration parameter, string problem) => new(PathOf(parameter.Name), problem);

    public InvalidInputException Missing(Declaration parameter) => Invalid(parameter, $"is missing. {parameter.Description.TrimEnd('.')}");

    /// <summary>A warning for each argument that was given and never used.</summary>
    public IEnumerable<string> UnusedWarnings() => Unused().Select(unused => $"{unused} has no effect on this request.");

    private IEnumerable<string> Unused() =>
        _given.SelectMany(pair =>
            !_used.Contains(pair.Key) ? [PathOf(pair.Key)]
            : pair.Value is Arguments group ? group.Unused()
            : []
        );

    /// <summary>Moves the arguments of some parameters to a set of their own.</summary>
    public Arguments Take(Declaration[] parameters)
    {
        var taken = new Arguments(parameters, path);
        foreach (Declaration parameter in parameters)
        {
            if (_given.Remove(parameter.Name, out object? value))
                taken._given[parameter.Name] = value;
        }

        return taken;
    }

    /// <summary>A text that is the same only for the same arguments of these parameters; null if one of them is a file.</summary>
    public string? Fingerprint(Declaration[] parameters)
    {
        string?[] parts =
        [
            .. from parameter in parameters
            where Has(parameter)
            let text = _given[parameter.Name] switch
            {
                string plain => $"={plain}",
                JsonSlice json => $":{json.Digest()}",
                Arguments members => members.Fingerprint(members.Known),
                _ => null,
            }
            select text is null ? null : $"{parameter.Name} {text.Length} {text}",
        ];
        return parts.Contains(null) ? null : string.Concat(parts);
    }

    /// <summary>Adds the members of a JSON object, and refuses those that are unknown.</summary>
    public Arguments Merge(JsonSlice json)
    {
        string owner = path.Length == 0 ? "body" : path;
        JsonSlice members = json.Unbox();
        if (members.Kind != JsonValueKind.Object)
            throw new InvalidInputException(owner, $"must be a JSON object, but is {json.Describe()}");
        List<(string, string)> unknown = [];
        foreach ((string name, JsonSlice value) in members.Members(owner))
        {
            if (known.FirstOrDefault(parameter => parameter.Is(name)) is { } parameter)
                Set(parameter, value);
            else if (unknown.Count < MaxUnknownNames)
                unknown.Add((PathOf(UserText.Shorten(name)), WhyUnknown(name)));
        }

        return unknown.Count == 0 ? this : throw new InvalidInputException(unknown);
    }

    public void Set(Declaration parameter, object value)
    {
        if (value is JsonSlice json && IsAbsent(json, parameter.Kind))
            return;
        if (parameter.Kind == ValueKind.Group)
            Open(parameter).Merge(value as JsonSlice? ?? throw Invalid(parameter, "must be a JSON object"));
        else if (!_given.TryAdd(parameter.Name, value))
            throw Invalid(parameter, "is given twice");
    }

    /// <summary>A group's arguments, which the body and the query may both add to.</summary>
    public Arguments Open(Declaration group) =>
        (Arguments)(_given.GetValueOrDefault(group.Name) ?? (_given[group.Name] = new Arguments(group.Members, PathOf(group.Name))));

    // R writes a missing scalar as [null], and an empty group as [].
    private static bool IsAbsent(JsonSlice json, ValueKind kind) =>
        kind switch
        {
            ValueKind.Number or ValueKind.Integer or ValueKind.Boolean or ValueKind.Text => json.Unbox().IsAbsent,
            ValueKind.Group => json.IsAbsent || !json.Items().Any(),
            _ => json.IsAbsent,
        };

    private string WhyUnknown(string name) =>
        known.FirstOrDefault(group => group.Members.Any(member => member.Is(name))) is { Kind: ValueKind.Group } home
            ? $"belongs inside {PathOf(home.Name)}"
            : Spelling.UnknownField(name, known.Select(parameter => parameter.Name));
}
