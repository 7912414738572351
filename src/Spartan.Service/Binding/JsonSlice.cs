using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using System.Text.Json;

namespace Spartan.Service.Binding;

/// <summary>
/// One value within JSON text that <see cref="JsonText.Parse"/> has checked, read where it lies. Every walk over its parts can be
/// cancelled. It reads JSON as real clients write it: R's boxed scalars and empty objects, numbers as text, names in any case.
/// The default is a value that is not there.
/// </summary>
internal readonly struct JsonSlice(ReadOnlyMemory<byte> utf8, CancellationToken cancellation)
{
    // Only names and keywords are ever decoded, so a longer string is a mistake, and must not take memory in proportion.
    private const int MaxTextBytes = 1 << 20;

    public JsonValueKind Kind =>
        utf8.IsEmpty
            ? JsonValueKind.Undefined
            : utf8.Span[0] switch
            {
                (byte)'{' => JsonValueKind.Object,
                (byte)'[' => JsonValueKind.Array,
                (byte)'"' => JsonValueKind.String,
                (byte)'t' => JsonValueKind.True,
                (byte)'f' => JsonValueKind.False,
                (byte)'n' => JsonValueKind.Null,
                _ => JsonValueKind.Number,
            };

    public bool Exists => !utf8.IsEmpty;

    public string Digest() => Convert.ToHexString(SHA256.HashData(utf8.Span));

    public bool IsAbsent =>
        Kind is JsonValueKind.Null or JsonValueKind.Undefined || (Kind == JsonValueKind.Object && IsClosedAt(NextPart(1)));

    /// <summary>The items of a list; any other value stands for a list of itself.</summary>
    public IEnumerable<JsonSlice> Items() => Kind == JsonValueKind.Array ? Parts() : [this];

    /// <summary>The item of a list of one, or else the value itself.</summary>
    public JsonSlice Unbox()
    {
        if (Kind != JsonValueKind.Array || (NextPart(1) is var at && IsClosedAt(at)))
            return this;
        JsonSlice first = TakePart(ref at);
        return IsClosedAt(at) ? first : this;
    }

    /// <summary>The members of an object; none for any other value.</summary>
    public IEnumerable<(string Name, JsonSlice Value)> Members(string path)
    {
        if (Kind != JsonValueKind.Object)
            yield break;
        for (int at = NextPart(1); !IsClosedAt(at); )
            yield return (TakePart(ref at).Text(path), TakePart(ref at));
    }

    /// <summary>The member of each name, found in one pass: in this letter case if there is one, and else in any.</summary>
    public JsonSlice[] Find(string path, params ReadOnlySpan<string> names)
    {
        var found = new JsonSlice[names.Length];
        Span<(int Exact, int Loose)> matches = stackalloc (int, int)[names.Length];
        foreach ((string name, JsonSlice value) in Members(path))
        {
            for (int i = 0; i < names.Length; i++)
            {
                if (name == names[i])
                    (found[i], matches[i].Exact) = (value, matches[i].Exact + 1);
                else if (matches[i].Exact == 0 && name.AsSpan().Trim().Equals(names[i], StringComparison.OrdinalIgnoreCase))
                    (found[i], matches[i].Loose) = (value, matches[i].Loose + 1);
            }
        }

        for (int i = 0; i < names.Length; i++)
        {
            if (matches[i] is (> 1, _) or (0, > 1))
            {
                throw new InvalidInputException(path, $"has {UserText.Quote(names[i])} twice, so it is unclear which is meant");
            }
        }

        return found;
    }

    public JsonSlice Member(string name, string path) => Find(path, name)[0];

    /// <summary>A string, which may be boxed.</summary>
    public string Text(string path)
    {
        ReadOnlySpan<byte> quoted = Unbox().Raw;
        if (quoted is not [(byte)'"', .. var inside, _])
            throw new InvalidInputException(path, $"must be text, but is {Describe()}");
        if (quoted.SequenceEqual(JsonText.NaN))
            return "NaN";
        if (inside.Length > MaxTextBytes)
            throw new InvalidInputException(path, $"holds a text of {inside.Length} bytes, where a name or a number belongs");
        if (!inside.Contains((byte)'\\'))
            return Encoding.UTF8.GetString(inside);
        try
        {
            var reader = new Utf8JsonReader(quoted);
            reader.Read();
            return reader.GetString()!;
        }
        catch (InvalidOperationException)
        {
            throw new InvalidInputException(path, "holds text that is not valid Unicode");
        }
    }

    /// <summary>The bytes of a string, which are not copied, and so may be of any length, unless it holds an escape.</summary>
    public ReadOnlySpan<byte> Utf8Text(string path) =>
        Unbox().Raw is [_, .. var inside, _] && !inside.ContainsAny((byte)'\\', JsonText.NaN[1])
            ? inside
            : Encoding.UTF8.GetBytes(Text(path));

    /// <summary>Reads a finite number, which may be boxed or written as text.</summary>
    public bool TryNumber(string path, out double number)
    {
        number = 0;
        JsonSlice value = Unbox();
        return value.Kind == JsonValueKind.Number
            ? Utf8Parser.TryParse(value.Raw, out number, out _) && double.IsFinite(number)
            : value.Kind == JsonValueKind.String && Argument.TryNumber(value.Text(path), out number);
    }

    /// <summary>A number as it is written. An infinity, or one of absurd length, is only described.</summary>
    public string NumberText() =>
        Raw.Length <= MaxTextBytes && !Raw.EndsWith(JsonText.Infinity) ? Encoding.UTF8.GetString(Raw) : Describe();

    /// <summary>The value in a few words, for an error.</summary>
    public string Describe() =>
        Kind switch
        {
            JsonValueKind.Array => $"a list of {Parts().Count()}",
            JsonValueKind.Object => "an object",
            JsonValueKind.Undefined => "absent",
            _ when Raw.SequenceEqual(JsonText.NaN) => "NaN",
            _ when Raw.EndsWith(JsonText.Infinity) => Raw[0] == '-' ? "-Infinity" : "Infinity",
            _ => UserText.Shorten(Raw),
        };

    private ReadOnlySpan<byte> Raw => utf8.Span;

    private IEnumerable<JsonSlice> Parts()
    {
        for (int at = NextPart(1); !IsClosedAt(at); )
            yield return TakePart(ref at);
    }

    /// <summary>Takes the item, name or value that starts here, and moves on to the next or to the closing bracket.</summary>
    private JsonSlice TakePart(ref int at)
    {
        cancellation.ThrowIfCancellationRequested();
        int end = JsonText.EndOfValue(Raw, at, cancellation);
        var part = new JsonSlice(utf8[at..end], cancellation);
        at = NextPart(end);
        return part;
    }

    private int NextPart(int at)
    {
        ReadOnlySpan<byte> text = Raw;
        while (text[at] is (byte)',' or (byte)':' or <= (byte)' ')
            at++;
        return at;
    }

    private bool IsClosedAt(int at) => at == utf8.Length - 1;
}
