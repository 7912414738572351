using System.Numerics;
using System.Text.Json;

namespace Spartan.Service.Binding;

/// <summary>
/// Declares the parameters of requests, each once: its name, type, range and default. Each is optional, and so null when absent,
/// until it is given a default or made required. Users know parameters as fields; in the code a field is a random field.
/// </summary>
internal static class Parameter
{
    public static Parameter<double?> Number(string name, string description, Interval? range = null) =>
        new(new Declaration(name, ValueKind.Number, description) { Range = range }, argument => argument.Number(range));

    public static Parameter<T?> Integer<T>(string name, string description, Interval range)
        where T : struct, INumber<T> =>
        new(new Declaration(name, ValueKind.Integer, description) { Range = range }, argument => T.CreateChecked(argument.Integer(range)));

    public static Parameter<int?> OneOf(string name, string description, params int[] choices) =>
        new(new Declaration(name, ValueKind.Integer, description) { Choices = [.. choices.Select(choice => $"{choice}")] }, argument =>
            argument.Number() is var number && choices.Any(choice => choice == number)
                ? (int)number
                : throw argument.Invalid($"must be {string.Join(" or ", choices)}")
        );

    public static Parameter<bool?> Flag(string name, string description) =>
        new(new Declaration(name, ValueKind.Boolean, description), argument => argument.Flag());

    public static Parameter<string?> Text(string name, string description) =>
        new(new Declaration(name, ValueKind.Text, description), argument => argument.TextOrNumber().Trim());

    public static Parameter<string[]> Texts(string name, string description, int maxItems) =>
        new(new Declaration(name, ValueKind.Texts, description) { MaxItems = maxItems }, argument => argument.Texts(maxItems))
        {
            Default = [],
        };

    /// <summary>A list of words that hold no commas, so that JSON too may give several in one text.</summary>
    public static Parameter<string[]> Words(string name, string description, int maxItems) =>
        new(Texts(name, description, maxItems), argument =>
            [.. argument.Texts(maxItems).SelectMany(item => new Argument(argument.Path, item).Texts(maxItems))]
        )
        {
            Default = [],
        };

    /// <summary>One of some words, given in any letter case and read in its own.</summary>
    public static Parameter<string?> Keyword(string name, string description, IEnumerable<string> keywords)
    {
        string[] choices = [.. keywords];
        return new(new Declaration(name, ValueKind.Text, description) { Choices = choices }, argument => argument.Keyword(choices));
    }

    /// <summary>A keyword for each value of an enum, as least-squares is LeastSquares.</summary>
    public static Parameter<T?> Choice<T>(string name, string description)
        where T : struct, Enum
    {
        Dictionary<string, T> values = Enum.GetValues<T>().ToDictionary(value => KeywordOf(value));
        Parameter<string?> keyword = Keyword(name, description, values.Keys);
        return new(keyword, argument => values[keyword.Read(argument)!]);
    }

    /// <summary>
    /// Numbers or a table, of any size. It is left as it was given, and only a reader that has the request's budget can open it.
    /// </summary>
    public static Parameter<Argument?> Bulk(string name, ValueKind kind, string description) =>
        new(new Declaration(name, kind, description), argument => argument);

    public static Parameter<Arguments?> Group(string name, string description, params Declaration[] members) =>
        new(new Declaration(name, ValueKind.Group, description) { Members = members }, argument => (Arguments)argument.Value);

    public static Parameter<Arguments[]?> Groups(string name, string description, int maxItems, params Declaration[] members) =>
        new(new Declaration(name, ValueKind.Groups, description) { Members = members, MaxItems = maxItems }, argument =>
            argument.Groups(members, maxItems)
        );

    public static string KeywordOf(Enum value) => JsonNamingPolicy.KebabCaseLower.ConvertName(value.ToString());

    public static Parameter<T> WithDefault<T>(this Parameter<T?> optional, T value)
        where T : struct =>
        optional.Required() with
        {
            IsRequired = false,
            Default = value,
            ShownDefault = value is Enum choice ? KeywordOf(choice) : value,
        };

    public static Parameter<string> WithDefault(this Parameter<string?> optional, string value) =>
        optional.Required() with
        {
            IsRequired = false,
            Default = value,
            ShownDefault = value,
        };

    public static Parameter<T> Required<T>(this Parameter<T?> optional)
        where T : struct => new(optional, argument => optional.Read(argument)!.Value) { IsRequired = true };

    public static Parameter<T> Required<T>(this Parameter<T?> optional)
        where T : class => new(optional, argument => optional.Read(argument)!) { IsRequired = true };
}
